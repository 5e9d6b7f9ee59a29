#include "report/page.h"

#include "io/output.h"

#include <stdarg.h>
#include <string.h>

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
    "style-src 'unsafe-inline'\">\n"
    "<link rel=\"icon\" href=\"data:,\">\n<style>\n"
    "body{font:15px/1.45 sans-serif;color:#222;max-width:900px;margin:2em auto;padding:0 1em}\n"
    "h1{font-size:1.5em;overflow-wrap:anywhere}h2{font-size:1.2em;margin:2em 0 0}\n"
    "p{color:#555;margin:.3em 0 .8em}svg{max-width:100%;height:auto}\n"
    "dl{display:grid;grid-template-columns:repeat(auto-fill,minmax(140px,1fr));gap:6px}\n"
    "dl div{background:#f2f4f7;padding:6px 10px}dt{color:#555;font-size:13px}\n"
    "dd{margin:0;font-weight:bold;overflow-wrap:anywhere}table{border-collapse:collapse}\n"
    "th,td{text-align:left;padding:3px 18px 3px 0;border-bottom:1px solid #ddd}\n"
    "</style>\n";

static void output_value(OutputFile *page, const char *key, const json_t *value) {
    for (size_t i = 0; i < json_array_size(value); i++) {
        output_print(page, "%s", i ? ", " : "");
        output_value(page, key, json_array_get(value, i));
    }
    const double number = json_number_value(value);
    if (json_is_string(value))
        output_markup_text(page, span_of(json_string_value(value)));
    else if (json_is_integer(value))
        output_print(page, "%lld", json_integer_value(value));
    else if (json_is_real(value) && strcmp(key, "gap") == 0)
        output_print(page, "%.3g%%", 100 * number);
    else if (json_is_real(value))
        /* A cost or a bound keeps every digit, since rounding could lift a bound. */
        output_print(page, "%.*g",
                     strcmp(key, "seconds") == 0 && number < 1000 ? 3
                     : span_is_among(
                           span_of(key),
                           "cost lower_bound dual_value cpm cpm_bound modularity_bound gap_to_next")
                         ? 15
                         : 7,
                     number);
    else if (!json_is_array(value))
        output_print(page, "%s", json_is_null(value) ? "none" : json_is_true(value) ? "yes" : "no");
}

Status page_open(Context *context, json_t *figures, OutputFile *page, const char *title, ...) {
    char text[300];
    FORMAT_ARGUMENTS(text, title);
    TRY(output_open(context, context->options.report, page));
    output_print(page, "%s<title>", HEAD);
    output_markup_text(page, span_of(text));
    output_print(page, "</title>\n<h1>");
    output_markup_text(page, span_of(text));
    output_print(page, "</h1>\n<dl>\n");
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(figures, key, value) {
        if (json_is_array(value) || json_is_object(value))
            continue;
        output_print(page, "<div><dt>%s</dt><dd>", key);
        output_value(page, key, value);
        output_print(page, "</dd></div>\n");
    }
    output_print(page, "</dl>\n");
    return CCLP_OK;
}

void page_section(OutputFile *page, const char *heading, const char *explanation) {
    output_print(page, "<h2>%s</h2>\n<p>%s</p>\n", heading, explanation);
}

void page_table(OutputFile *page, json_t *rows) {
    page->lacks_memory |= !rows;
    output_print(page, "<table>\n");
    for (size_t line = 0; line <= json_array_size(rows); line++) {
        const char *key = NULL;
        json_t *value = NULL, *row = json_array_get(rows, line ? line - 1 : 0);
        output_print(page, "<tr>");
        json_object_foreach(row, key, value) {
            output_print(page, line ? "<td>" : "<th>");
            if (line)
                output_value(page, key, value);
            else
                output_markup_text(page, span_of(key));
        }
        output_print(page, "\n");
    }
    output_print(page, "</table>\n");
    json_decref(rows);
}

Status page_close(OutputFile *page) {
    output_print(page, "<p style=\"margin-top:2em\">cclp %s</p>\n</html>\n", CCLP_VERSION);
    return output_close(page);
}
