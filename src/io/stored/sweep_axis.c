/* Ranges are stepped in exact decimals, so that 0.1 + 0.2 is written 0.3. */
#include "io/stored/sweep_axis.h"

#include "model/expression.h"

#include <stdio.h>
#include <string.h>

static const int64_t UNIT = 1000000000;

static bool parse_units(Span text, int64_t *units) {
    int64_t denominator = 1;
    return parse_decimal(text, units, &denominator) && denominator <= UNIT &&
           llabs(*units / denominator) < UNIT &&
           !__builtin_mul_overflow(*units, UNIT / denominator, units);
}

static bool add_units(Axis *axis, int64_t units) {
    char text[48];
    int length = snprintf(text, sizeof text, "%s%lld.%09lld", units < 0 ? "-" : "",
                          llabs(units / UNIT), llabs(units % UNIT));
    while (text[length - 1] == '0')
        length--;
    return names_add(&axis->values, (Span){text, (size_t)length - (text[length - 1] == '.')}) >= 0;
}

static Status add_range(Context *context, Span item, Axis *axis) {
    int64_t numbers[3] = {0, 0, 1};
    int count = 0;
    bool parsed = true;
    for (Span rest = item, field; parsed && next_field(&rest, ':', &field);)
        parsed = count < 3 && parse_units(field, &numbers[count++]);
    if (count == 1)
        numbers[1] = numbers[0];
    if (!parsed || count % 2 == 0 || numbers[2] <= 0 || numbers[1] < numbers[0])
        return fail(context, CCLP_ERROR_INPUT,
                    "'%.*s' is neither a decimal nor an ascending FROM:TO:STEP", SPAN_FORMAT(item));
    if ((numbers[1] - numbers[0]) / numbers[2] > MAX_SWEEP_ROWS)
        return fail(context, CCLP_ERROR_INPUT, "'%.*s' has more than %d values", SPAN_FORMAT(item),
                    MAX_SWEEP_ROWS);
    for (int64_t units = numbers[0]; units <= numbers[1]; units += numbers[2])
        TRY(check_memory(context, add_units(axis, units)));
    return CCLP_OK;
}

Status axis_parse(Context *context, const char *range, Axis *axis) {
    Span rest = span_of(range);
    if (!next_field(&rest, '=', &axis->name) || !axis->name.length || !rest.length ||
        strpbrk(range, "\"\r\n"))
        return fail(context, CCLP_ERROR_INPUT, "expected NAME=FROM:TO:STEP or NAME=A,B,C, not '%s'",
                    range);
    for (Span item; next_field(&rest, ',', &item);) {
        if (span_is(axis->name, "grid"))
            TRY(check_memory(context, names_add(&axis->values, item) >= 0));
        else
            TRY(add_range(context, item, axis));
    }
    return axis->values.end.size ? CCLP_OK
                                 : fail(context, CCLP_ERROR_INPUT, "'%s' has no values", range);
}
