#include "model/timeline.h"

void record_moment(Timeline *timeline, double seconds, double cost, double bound) {
    if (timeline->count) /* a solver with a new reference starts its bound from 0 */
        bound = MAX(bound, timeline->moments[timeline->count - 1].bound);
    if (timeline->count && timeline->moments[timeline->count - 1].cost == cost &&
        timeline->moments[timeline->count - 1].bound == bound)
        return;
    if (timeline->count == MAX_MOMENTS) {
        /* Drops the moment whose neighbours are closest in time. */
        int dropped = 1;
        for (int i = 2; i < MAX_MOMENTS - 1; i++)
            if (timeline->moments[i + 1].seconds - timeline->moments[i - 1].seconds <
                timeline->moments[dropped + 1].seconds - timeline->moments[dropped - 1].seconds)
                dropped = i;
        for (timeline->count--; dropped < timeline->count; dropped++)
            timeline->moments[dropped] = timeline->moments[dropped + 1];
    }
    timeline->moments[timeline->count++] = (Moment){seconds, cost, bound};
}
