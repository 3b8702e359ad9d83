/* Builds a model by calls, and proves its minimum. */
#include <stdio.h>
#include <tmgo.h>

/* x sin(x) + (y - 0.1)^2, for x in [0, 10] and y in [-1, 1]. */
static void build(tmgo_model *model)
{
    tmgo_expr x = tmgo_model_add_variable(model, "x", 0, 10);
    tmgo_expr y = tmgo_model_add_variable(model, "y", -1, 1);
    tmgo_expr wave = tmgo_expr_mul(model, x, tmgo_expr_apply(model, "sin", x));
    tmgo_expr offset = tmgo_expr_sub(model, y, tmgo_expr_decimal(model, "0.1"));
    tmgo_model_minimize(model, tmgo_expr_add(model, wave, tmgo_expr_pown(model, offset, 2)));
}

static void print(const tmgo_model *model, const tmgo_result *result)
{
    char text[TMGO_INTERVAL_TEXT_SIZE];
    tmgo_interval minimum = tmgo_interval_make(tmgo_result_lower(result), tmgo_result_upper(result));
    printf("%s: %s\n", tmgo_outcome_name(tmgo_result_outcome(result)), tmgo_interval_format(text, minimum, 7));
    const double *point = tmgo_result_point(result);
    for (int i = 0; point && i < tmgo_model_variable_count(model); i++)
        printf("%s = %.3f\n", tmgo_model_variable_name(model, i), point[i]);
}

int main(void)
{
    tmgo_model *model = tmgo_model_new();
    tmgo_options *options = tmgo_options_new();
    tmgo_result *result = NULL;
    tmgo_error *error = NULL;

    tmgo_status status = model && options ? tmgo_options_set_rel_tol(options, 1e-10, &error) : TMGO_NO_MEMORY;
    if (status == TMGO_OK)
        status = tmgo_options_set_abs_tol(options, 0, &error);
    if (status == TMGO_OK) {
        build(model);
        status = tmgo_solve(&result, model, options, &error);
    }
    if (status == TMGO_OK)
        print(model, result);
    else
        fprintf(stderr, "%s\n", tmgo_error_message(error));

    tmgo_error_free(error);
    tmgo_result_free(result);
    tmgo_options_free(options);
    tmgo_model_free(model);
    return status != TMGO_OK;
}
