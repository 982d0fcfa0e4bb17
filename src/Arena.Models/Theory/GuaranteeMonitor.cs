using System.Collections.Immutable;

namespace Arena.Models.Theory;

/// <summary>
/// Evaluates the guarantees of Bencherki and Rantzer, https://arxiv.org/abs/2412.17012, for an agent's estimate of
/// [A B], laid out column by column.
/// </summary>
/// <remarks>
/// rho = |dA'| + |E'| |dB'| in the infinity norm, which is the form that the proof of Theorem 1 needs. Corollary 1 is
/// checked over one episode, for the gain K of the estimate at its start and the excitation u - Kx.
/// </remarks>
internal sealed class GuaranteeMonitor
{
    /// <summary>An inequality may fail by this share, which is the certified error of the optimal values.</summary>
    private const double Slack = 1e-7;

    /// <summary>Ends an iteration that does not settle. Under the premise it settles far sooner.</summary>
    private const int MaxSweeps = 100_000;

    private readonly PositiveModel model;
    private readonly PositiveProblem problem;
    private readonly PositiveBackup backup;
    private readonly int n;

    // What the true model fixes.
    private readonly double[] truth;
    private readonly double[] optimal;
    private readonly double[] margins;
    private readonly double beta;
    private readonly double limitNorm;
    private readonly double plantNorm;
    private readonly bool assumptionsHold;

    // The solution of the estimate's equation, and room to work in.
    private readonly double[] values;
    private readonly double[] nextValues;
    private readonly double[] q;
    private readonly int[] gain;

    // The episode over which Corollary 1 is checked.
    private readonly int[] episodeGain;
    private readonly double[] input;
    private readonly double[] predicted;
    private double gamma;
    private double paid;
    private double allowed;
    private bool episodeMeetsPremise;

    public GuaranteeMonitor(PositiveModel model, ImmutableArray<double> optimalValues)
    {
        this.model = model;
        problem = model.Problem;
        backup = new(problem);
        n = optimalValues.Length;
        values = new double[n];
        nextValues = new double[n];
        q = new double[n + problem.InputCount];
        gain = new int[n];
        episodeGain = new int[n];
        input = new double[problem.InputCount];
        predicted = new double[n];

        truth = new double[n * q.Length];
        var inputEntries = model.B.Entries.Select(entry => (entry.Row, n + entry.Column, entry.Value));
        foreach (var (row, column, value) in model.A.Entries.Concat(inputEntries))
        {
            truth[(column * n) + row] = value;
        }

        double ColumnNorm(int column) => truth.Skip(column * n).Take(n).Sum(Math.Abs);
        double BlockNorm(int block) => Enumerable
            .Range(problem.FirstInput[block], problem.FirstInput[block + 1] - problem.FirstInput[block])
            .Sum(j => ColumnNorm(n + j));
        var blockNorms = Enumerable.Range(0, n).Select(BlockNorm).ToArray();
        var limitColumns = problem.Limits.Transpose();
        plantNorm = Enumerable.Range(0, n).Max(i => ColumnNorm(i) + limitColumns.Dot(i, blockNorms));
        limitNorm = Enumerable.Range(0, n).Max(i => limitColumns.Values(i).ToArray().Sum());
        optimal = [.. optimalValues];
        beta = Assumptions.MinBeta(problem, optimal);
        margins = Assumptions.CostMargins(problem);

        // The solver has already refused a model that fails Assumption 1.
        assumptionsHold = margins.All(margin => margin > 0);
    }

    public void BeginEpisode(ReadOnlySpan<double> estimate, ReadOnlySpan<double> start)
    {
        var rho = Rho(estimate);
        episodeMeetsPremise = MeetsPremise(rho);
        gamma = episodeMeetsPremise ? 1 : 0;
        paid = 0;
        allowed = 0;
        for (var i = 0; i < n && episodeMeetsPremise; i++)
        {
            gamma = Math.Min(gamma, 1 - ((Theta(rho) - 1) * beta * problem.StateCosts[i] / margins[i]));
            allowed += optimal[i] * start[i];
        }

        if (gamma > 0)
        {
            Solve(estimate);
            gain.CopyTo(episodeGain, 0);
        }
    }

    /// <summary>Adds a step to both sides of Corollary 1, where B epsilon + w is x' - (A + BK)x.</summary>
    public void Step(ReadOnlySpan<double> state, ReadOnlySpan<double> next)
    {
        if (gamma > 0)
        {
            problem.ApplyGain(episodeGain, state, input);
            model.Advance(state, input, predicted);
            paid += problem.Cost(state, input);
            for (var i = 0; i < n; i++)
            {
                allowed += beta * problem.StateCosts[i] * Math.Abs(next[i] - predicted[i]);
            }
        }
    }

    public void Publish(ReadOnlySpan<double> estimate, IDiagnostics diagnostics)
    {
        var rho = Rho(estimate);
        var applies = MeetsPremise(rho);
        var upper = true;
        var lower = true;
        var storage = true;
        var alphaHat = 1 - (rho * beta / (1 - (rho * beta)));
        if (applies)
        {
            Solve(estimate);

            // Theorem 2 bounds one step of the estimate's gain on the true plant, followed by the optimal cost.
            FillQ(truth, optimal);
            backup.Follow(q, gain, nextValues);
            for (var i = 0; i < n; i++)
            {
                upper &= values[i] <= optimal[i] / (1 - (rho * beta)) * (1 + Slack);
                lower &= values[i] >= alphaHat * optimal[i] * (1 - Slack);
                storage &= nextValues[i] <= Theta(rho) * optimal[i] * (1 + Slack);
            }
        }

        diagnostics.Record("rho", rho);
        diagnostics.Record("rho limit", 1 / beta);
        diagnostics.Record("verdict: Theorem 1, upper", Judge(applies, informative: true, upper));
        diagnostics.Record("verdict: Theorem 1, lower", Judge(applies, alphaHat > 0, lower));
        diagnostics.Record("verdict: Theorem 2", Judge(applies, informative: true, storage));
        diagnostics.Record(
            "verdict: Corollary 1",
            Judge(episodeMeetsPremise, gamma > 0, gamma * paid <= allowed * (1 + Slack))
        );
    }

    private static int Judge(bool applies, bool informative, bool holds) =>
        (int)(
            !applies ? Verdict.PremiseNotMet
            : !informative ? Verdict.Vacuous
            : holds ? Verdict.Holds
            : Verdict.Violated
        );

    private bool MeetsPremise(double rho) => assumptionsHold && rho * beta < 1;

    private double Theta(double rho) => (1 + (rho * beta * (1 + (beta * plantNorm)))) / (1 - (rho * beta));

    private double Rho(ReadOnlySpan<double> estimate)
    {
        var stateError = 0.0;
        var inputError = 0.0;
        for (var column = 0; column < q.Length; column++)
        {
            var sum = 0.0;
            for (var k = column * n; k < (column + 1) * n; k++)
            {
                sum += Math.Abs(estimate[k] - truth[k]);
            }

            ref var worst = ref column < n ? ref stateError : ref inputError;
            worst = Math.Max(worst, sum);
        }

        return stateError + (limitNorm * inputError);
    }

    /// <summary>Iterates the estimate's equation from the true p, so that no earlier call affects the result.</summary>
    private void Solve(ReadOnlySpan<double> estimate)
    {
        optimal.CopyTo(values, 0);
        var change = 1.0;
        for (var sweep = 0; sweep < MaxSweeps && change > Slack / 10 / beta; sweep++)
        {
            FillQ(estimate, values);
            backup.Greedy(q, gain, nextValues);
            change = 0;
            for (var i = 0; i < n; i++)
            {
                change = Math.Max(change, Math.Abs(nextValues[i] - values[i]) / optimal[i]);
                values[i] = nextValues[i];
            }
        }
    }

    private void FillQ(ReadOnlySpan<double> dynamics, double[] p)
    {
        for (var column = 0; column < q.Length; column++)
        {
            var sum = column < n ? problem.StateCosts[column] : problem.InputCosts[column - n];
            for (var i = 0; i < n; i++)
            {
                sum += dynamics[(column * n) + i] * p[i];
            }

            q[column] = sum;
        }
    }
}
