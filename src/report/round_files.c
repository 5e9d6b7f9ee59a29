#include "report/tables.h"

#include "io/output.h"
#include "io/table/vertex_names.h"
#include "report/page.h"

#include <math.h>

Status write_trials_table(Context *context, const TrialsView *view) {
    OutputFile file;
    TRY(output_open(context, context->options.table, &file));
    output_print(&file, "rule,trial,cost\n");
    for (const TrialRecord *own = view->records; own < view->records + view->rules; own++)
        for (int64_t i = 0; i < own->kept; i++) {
            char text[REAL_TEXT_SIZE];
            output_cell_text(&file, span_of(own->rule), ",;|", true, ',');
            output_integer(&file, own->first_trial + i, false);
            output_span(&file, (Span){",", 1});
            if (view->are_costs_whole)
                output_integer(&file, llround(own->costs[i]), false);
            else
                output_span(&file, span_of(format_real(own->costs[i], text)));
            output_span(&file, (Span){"\n", 1});
        }
    return output_close(&file);
}

Status write_pairs_table(Context *context, const Instance *instance, const FractionalPairs *pairs,
                         const TrialsView *view) {
    OutputFile file;
    TRY(output_open(context, context->options.pairs, &file));
    file.is_csv = true;
    output_print(&file, "rule,u,v,sign,y,joined\n");
    for (const TrialRecord *own = view->records; own < view->records + view->rules; own++)
        for (int64_t i = 0; i < pairs->count; i++) {
            const int32_t u = pairs->ends[2 * i], v = pairs->ends[2 * i + 1];
            const int64_t weight = pair_weight(&instance->graph, u, v);
            output_cell_text(&file, span_of(own->rule), ",;|", true, ',');
            output_vertex(&file, instance, u, ',');
            output_vertex(&file, instance, v, ',');
            output_print(&file, "%d", (weight > 0) - (weight < 0));
            output_cell(&file, pairs->y[i]);
            output_cell(&file, own->joined[i]);
            output_print(&file, "\n");
        }
    return output_close(&file);
}

Status write_trials_plot(Context *context, const TrialsView *view) {
    OutputFile svg;
    TRY(output_open(context, context->options.plot, &svg));
    draw_trials(&svg, view);
    return output_close(&svg);
}

static json_t *summary_rows(const json_t *rules) {
    static const char *const SHOWN[] = {"rule",  "trials",    "mean_cost",   "mean_error",
                                        "ratio", "best_cost", "median_cost", "stop_reason"};
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(rules); i++) {
        json_t *row = json_object();
        for (size_t k = 0; k < COUNT_OF(SHOWN); k++)
            row =
                merge_figures(row, json_pack("{sO}", SHOWN[k],
                                             json_object_get(json_array_get(rules, i), SHOWN[k])));
        rows = append_or_drop(rows, row);
    }
    return rows;
}

Status write_round_page(Context *context, json_t *figures, const TrialsView *view) {
    OutputFile page;
    TRY(page_open(context, figures, &page, "Rounding a solution of value %.9g", view->lp_value));
    page_section(&page, "The rules",
                 "With 95% confidence, a rule's true mean is within mean_error of mean_cost. The "
                 "ratio is mean_cost over the solution's value.");
    page_table(&page, summary_rows(json_object_get(figures, "rules")));
    page_section(&page, "Trial costs",
                 "A guarantee is a theorem about the true mean over the solution's value.");
    draw_trials(&page, view);
    return page_close(&page);
}
