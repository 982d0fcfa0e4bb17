using System.Collections.Immutable;
using Arena.Models.Solving;

namespace Arena.Models.Theory;

/// <summary>Theorems 1 and 2 for one estimate and gain. Where their premise is not met, it has only rho.</summary>
/// <param name="Rho">The size of the estimate's error.</param>
internal sealed record Assessment(double Rho)
{
    /// <summary>The share of its block's limit that each input takes; null if the premise is not met.</summary>
    public double[]? Gain { get; init; }

    /// <summary>The least and the greatest entry of p(t) over that of p.</summary>
    public (double Least, double Greatest) Ratios { get; init; }

    /// <summary>What Theorem 1 allows them to be.</summary>
    public (double Lower, double Upper) Bounds { get; init; }

    public Verdict Lower { get; init; } = Verdict.PremiseNotMet;

    public Verdict Upper { get; init; } = Verdict.PremiseNotMet;

    /// <summary>That of Theorem 2.</summary>
    public Verdict Storage { get; init; } = Verdict.PremiseNotMet;

    /// <summary>The constant of Corollary 1, which says nothing unless this is positive.</summary>
    public double Gamma { get; init; }
}

/// <summary>
/// Evaluates the guarantees of Bencherki and Rantzer, https://arxiv.org/abs/2412.17012, for an agent's estimate of
/// [A B], laid out column by column, and for the gain that the agent applies.
/// </summary>
/// <remarks>
/// rho = |dA'| + |E'| |dB'| in the infinity norm, which is the form that the proof of Theorem 1 needs.
/// </remarks>
internal sealed class Guarantees
{
    /// <summary>An inequality may fail by this share, which is the certified error of the optimal values.</summary>
    public const double Slack = 1e-7;

    /// <summary>Ends an iteration that does not settle. Under the premise it settles far sooner.</summary>
    private const int MaxSweeps = 100_000;

    private readonly PositiveProblem problem;
    private readonly ModelColumns columns;
    private readonly double[] optimalQ;
    private readonly double[] margins;
    private readonly double limitNorm;
    private readonly double plantNorm;
    private readonly bool assumptionsHold;
    private readonly int n;

    public Guarantees(PositiveModel model, ImmutableArray<double> optimalValues)
    {
        Model = model;
        Optimal = optimalValues;
        problem = model.Problem;
        n = problem.StateCount;
        var equation = new PositiveEquation(model);
        columns = equation.Columns;
        optimalQ = equation.Q(optimalValues.AsSpan());

        static double Norm(SparseMatrix matrix, int row) => matrix.Values(row).ToArray().Sum(Math.Abs);
        double[] blockNorms =
            [.. Enumerable.Range(0, n).Select(block => InputsOf(block).Sum(j => Norm(columns.Inputs, j)))];
        plantNorm = Enumerable.Range(0, n).Max(i => Norm(columns.States, i) + columns.Limits.Dot(i, blockNorms));
        limitNorm = Enumerable.Range(0, n).Max(i => Norm(columns.Limits, i));
        Beta = Assumptions.MinBeta(problem, optimalValues);
        margins = Assumptions.CostMargins(problem);

        // The solver has already refused a model that fails Assumption 1.
        assumptionsHold = margins.All(margin => margin > 0);
    }

    public PositiveModel Model { get; }

    /// <summary>The true p.</summary>
    public ImmutableArray<double> Optimal { get; }

    public double Beta { get; }

    public static Verdict Judge(bool holds) => holds ? Verdict.Holds : Verdict.Violated;

    /// <param name="estimate">The agent's [A B].</param>
    /// <param name="appliedGain">
    /// Is given the gain that is optimal for the estimate, and returns the one that the agent applies, or null if that
    /// is unknown.
    /// </param>
    public Assessment Assess(ReadOnlySpan<double> estimate, Func<int[], double[]?> appliedGain)
    {
        var rho = LargestError(estimate, columns.States)
            + (limitNorm * LargestError(estimate[(n * n)..], columns.Inputs));
        if (!(assumptionsHold && rho * Beta < 1))
        {
            return new(rho);
        }

        var greedy = new int[n];
        var q = Solve(estimate, greedy);
        if (appliedGain(greedy) is not { } gain)
        {
            return new(rho);
        }

        var upper = 1 / (1 - (rho * Beta));
        var lower = 1 - (rho * Beta * upper);
        var theta = upper * (1 + (rho * Beta * (1 + (Beta * plantNorm))));
        var ratios = RatiosUnder(gain, q);
        return new(rho)
        {
            Gain = gain,
            Ratios = (ratios.Min(), ratios.Max()),
            Bounds = (lower, upper),
            Lower = lower > 0 ? Judge(ratios.Min() >= lower * (1 - Slack)) : Verdict.Vacuous,
            Upper = Judge(ratios.Max() <= upper * (1 + Slack)),

            // Theorem 2 bounds one step of the gain on the true plant, followed by the optimal cost.
            Storage = Judge(RatiosUnder(gain, optimalQ).Max() <= theta * (1 + Slack)),
            Gamma = Enumerable.Range(0, n).Min(i => 1 - ((theta - 1) * Beta * problem.StateCosts[i] / margins[i])),
        };
    }

    private IEnumerable<int> InputsOf(int block) =>
        Enumerable.Range(problem.FirstInput[block], problem.FirstInput[block + 1] - problem.FirstInput[block]);

    /// <summary>[I K']q, each entry over that of the true p.</summary>
    private double[] RatiosUnder(double[] gain, double[] q)
    {
        double[] ofBlocks = [.. Enumerable.Range(0, n).Select(block => InputsOf(block).Sum(j => gain[j] * q[n + j]))];
        return [.. Optimal.Select((value, i) => (q[i] + columns.Limits.Dot(i, ofBlocks)) / value)];
    }

    /// <summary>The greatest sum of a column's errors.</summary>
    private double LargestError(ReadOnlySpan<double> estimate, SparseMatrix trueColumns)
    {
        var largest = 0.0;
        for (var column = 0; column < trueColumns.RowCount; column++)
        {
            var rows = trueColumns.Columns(column);
            var next = 0;
            var sum = 0.0;
            for (var row = 0; row < n; row++)
            {
                var truth = next < rows.Length && rows[next] == row ? trueColumns.Values(column)[next++] : 0;
                sum += Math.Abs(estimate[(column * n) + row] - truth);
            }

            largest = Math.Max(largest, sum);
        }

        return largest;
    }

    /// <summary>Iterates the estimate's equation from the true p, and returns q.</summary>
    private double[] Solve(ReadOnlySpan<double> estimate, int[] gain)
    {
        var a = MatrixOf(estimate[..(n * n)]);
        var equation = new PositiveEquation(new(problem, a, MatrixOf(estimate[(n * n)..]), Model.Start));
        double[] values = [.. Optimal];
        var change = 1.0;
        for (var sweep = 0; sweep < MaxSweeps && change > Slack / 10 / Beta; sweep++)
        {
            var next = equation.P(equation.Q(values), gain);
            change = 0;
            for (var i = 0; i < n; i++)
            {
                change = Math.Max(change, Math.Abs(next[i] - values[i]) / Optimal[i]);
            }

            values = next;
        }

        return equation.Q(values);
    }

    private SparseMatrix MatrixOf(ReadOnlySpan<double> byColumn)
    {
        var entries = new List<(int, int, double)>();
        for (var k = 0; k < byColumn.Length; k++)
        {
            if (byColumn[k] != 0)
            {
                entries.Add((k % n, k / n, byColumn[k]));
            }
        }

        return new(n, byColumn.Length / n, entries);
    }
}
