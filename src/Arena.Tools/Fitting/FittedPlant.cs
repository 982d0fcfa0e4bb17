using Arena.Agents.Adaptive;
using Arena.Models;

namespace Arena.Tools.Fitting;

/// <summary>The estimate that some sums give, and the solution of its data-driven equation.</summary>
internal sealed class FittedPlant
{
    /// <summary>Up to this size, policy iteration is quick, also for a plant that drains very slowly.</summary>
    private const int MaxStatesForDenseSolves = 200;

    /// <summary>Value iteration ends after it has visited so many entries, which takes some seconds.</summary>
    private const long MaxWork = 1_000_000_000;

    /// <summary>It has settled when p moves by less than this share of its largest entry.</summary>
    private const double Tolerance = 1e-12;

    private readonly List<(Regression Regression, RegressionFit Fit)> fits;
    private readonly PositiveProblem problem;

    /// <summary>With a fit of the whole log, it is a bootstrap sample, whose solver starts from that fit's.</summary>
    public FittedPlant(
        PositiveProblem problem, List<Regression> regressions, double[] sums, FitSettings settings, FittedPlant? whole)
    {
        this.problem = problem;
        var n = problem.StateCount;
        fits = regressions.ConvertAll(regression => (regression, regression.Solve(sums, settings, whole is null)));
        var entries = (
            from part in fits
            from row in part.Regression.Rows.Index()
            from column in part.Regression.Columns.Index()
            select (Row: row.Item, Column: column.Item, Value: part.Fit.Coefficients[column.Index, row.Index]))
            .ToLookup(entry => entry.Column < n);
        var b = entries[false].Select(entry => entry with { Column = entry.Column - n });
        Model = new(problem, new(n, n, entries[true]), new(n, problem.InputCount, b), new double[n]);
        Constant = !settings.Intercept ? null : [.. fits.SelectMany(part =>
            part.Fit.Coefficients.Row(part.Regression.Columns.Length))];

        var equation = new PositiveEquation(Model);
        Gain = new int[n];
        P = n <= MaxStatesForDenseSolves ? PolicyIteration.Solve(Model, whole?.Gain ?? Gain)
            : Iterate(equation, whole?.P);
        if (P is not null)
        {
            Q = equation.Q(P);
            equation.P(Q, Gain);
        }
    }

    public PositiveModel Model { get; }

    /// <summary>The constant term, if one was fitted.</summary>
    public double[]? Constant { get; }

    /// <summary>Null if the equation has no solution.</summary>
    public double[]? P { get; }

    public double[]? Q { get; }

    /// <summary>For each block, 0 for no input or j for its j-th. It means nothing without a solution.</summary>
    public int[] Gain { get; }

    /// <summary>
    /// The standard error of each entry of q, at these values. It is infinite for a collinear column.
    /// </summary>
    public double[] StandardErrors(IReadOnlyList<double> values)
    {
        var variances = new double[problem.StateCount + problem.InputCount];
        foreach (var (regression, fit) in fits)
        {
            var noise = regression.Rows.Select((row, i) => values[row] * values[row] * fit.NoiseVariances[i]).Sum();
            foreach (var (k, column) in regression.Columns.Index())
            {
                var isUnknown = !double.IsFinite(fit.InverseDiagonal[k] + noise);
                variances[column] += isUnknown ? double.PositiveInfinity : noise * fit.InverseDiagonal[k];
            }
        }

        return Array.ConvertAll(variances, Math.Sqrt);
    }

    private double[]? Iterate(PositiveEquation equation, double[]? start)
    {
        var p = start ?? new double[problem.StateCount];
        var sweeps = MaxWork / (problem.StateCount + Model.A.Entries.Count() + Model.B.Entries.Count());
        for (var sweep = 0; sweep < sweeps && double.IsFinite(p.Sum()); sweep++)
        {
            var next = equation.P(equation.Q(p));
            if (next.Zip(p, (one, other) => Math.Abs(one - other)).Max() <= Tolerance * next.Max())
            {
                return next.Min() >= 0 ? next : null;
            }

            p = next;
        }

        return null;
    }
}
