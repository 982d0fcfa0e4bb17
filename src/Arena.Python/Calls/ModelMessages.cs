using Arena.Models;

namespace Arena.Python;

/// <summary>A model and its solution as lists of numbers. python/arena/_api/arrays.py is the other side.</summary>
internal static class ModelMessages
{
    public static object Of(Model model) => model is SspModel ssp ? Of(ssp) : Of((PositiveModel)model);

    public static object SolutionOf(Model model)
    {
        if (model is SspModel ssp)
        {
            var solved = Solver.Solve(ssp, new());
            return new { solved.StartValue, solved.Values, solved.Policy, solved.Q };
        }

        var solution = Solver.Solve((PositiveModel)model, new());
        return new { solution.StartValue, solution.Values, Policy = solution.Gain, solution.Q };
    }

    private static object Of(SspModel model) => new
    {
        FirstOutcome = model.FirstOutcome.ToArray(),
        Successors = model.Successors.ToArray(),
        Probabilities = model.Probabilities.ToArray(),
        model.Problem.Costs,
        Start = model.Start.Select(start => new[] { start.State, start.Probability }),
        Names = Enumerable.Range(0, model.Problem.StateCount).Select(model.Labels.State),
    };

    private static object Of(PositiveModel model) =>
        new { A = Entries(model.A), B = Entries(model.B), E = Entries(model.Problem.Limits), model.Start };

    private static IEnumerable<double[]> Entries(SparseMatrix matrix) =>
        matrix.Entries.Select(entry => new[] { entry.Row, entry.Column, entry.Value });
}
