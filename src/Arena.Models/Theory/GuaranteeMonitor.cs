using System.Collections.Immutable;

namespace Arena.Models.Theory;

/// <summary>Evaluates the paper's guarantees for an agent's estimate of [A B], laid out column by column.</summary>
/// <remarks>
/// rho = |dA'| + |E'| |dB'| in the infinity norm, which is the form that the proof of Theorem 1 needs. Corollary 1 is
/// checked over one episode, for the gain K of the estimate at its start and the excitation u - Kx.
/// </remarks>
internal sealed class GuaranteeMonitor
{
    private const double Slack = 1e-7;

    private readonly PositiveProblem problem;
    private readonly SparseMatrix limitColumns;
    private readonly PositiveModel model;
    private readonly double[] truth,
        optimal,
        margins,
        values,
        least,
        input,
        predicted,
        q;
    private readonly int[] gain,
        episodeGain;
    private readonly double beta,
        limitNorm,
        plantNorm;
    private readonly bool assumptionsHold;
    private readonly int n;
    private double gamma,
        paid,
        allowed;
    private bool episodeMeetsPremise;

    public GuaranteeMonitor(PositiveModel model, ImmutableArray<double> optimalValues)
    {
        (this.model, problem, optimal, n) = (model, model.Problem, [.. optimalValues], optimalValues.Length);
        limitColumns = problem.Limits.Transpose();
        (values, least, predicted, gain, episodeGain) = (
            new double[n],
            new double[n],
            new double[n],
            new int[n],
            new int[n]
        );
        (input, q) = (new double[problem.InputCount], new double[n + problem.InputCount]);
        truth = new double[n * q.Length];
        foreach (
            var (row, column, value) in model.A.Entries.Concat(
                model.B.Entries.Select(e => (e.Row, n + e.Column, e.Value))
            )
        )
        {
            truth[(column * n) + row] = value;
        }

        double[] OverBlocks(Func<int, double> term) =>
            [
                .. Enumerable
                    .Range(0, n)
                    .Select(block =>
                        Enumerable
                            .Range(problem.FirstInput[block], problem.FirstInput[block + 1] - problem.FirstInput[block])
                            .Sum(term)
                    ),
            ];
        double ColumnNorm(int column) => truth.Skip(column * n).Take(n).Sum(Math.Abs);
        var blockNorms = OverBlocks(j => ColumnNorm(n + j));
        margins = Assumptions.CostMargins(problem);
        plantNorm = Enumerable.Range(0, n).Max(i => ColumnNorm(i) + limitColumns.Dot(i, blockNorms));
        limitNorm = Enumerable.Range(0, n).Max(i => limitColumns.Values(i).ToArray().Sum());
        beta = Assumptions.LeastBeta(problem, optimal);

        // The solver has already refused a model that fails Assumption 1.
        assumptionsHold = margins.All(margin => margin > 0);
    }

    public void BeginEpisode(ReadOnlySpan<double> estimate, ReadOnlySpan<double> start)
    {
        var rho = Rho(estimate);
        episodeMeetsPremise = MeetsPremise(rho);
        (gamma, paid, allowed) = (episodeMeetsPremise ? 1 : 0, 0, 0);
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
        var (applies, upper, lower, storage) = (MeetsPremise(rho), true, true, true);
        var alphaHat = 1 - (rho * beta / (1 - (rho * beta)));
        if (applies)
        {
            Solve(estimate);
            FillQ(truth, optimal);
            for (var block = 0; block < n; block++)
            {
                least[block] = gain[block] == 0 ? 0 : q[n + problem.FirstInput[block] + gain[block] - 1];
            }

            for (var i = 0; i < n; i++)
            {
                upper &= values[i] <= optimal[i] / (1 - (rho * beta)) * (1 + Slack);
                lower &= values[i] >= alphaHat * optimal[i] * (1 - Slack);
                storage &= q[i] + limitColumns.Dot(i, least) <= Theta(rho) * optimal[i] * (1 + Slack);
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
        double stateError = 0,
            inputError = 0;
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
        for (var sweep = 0; sweep < 100_000 && change > Slack / 10 / beta; sweep++)
        {
            FillQ(estimate, values);
            problem.ChooseGain(q.AsSpan(n), gain, least);
            change = 0;
            for (var i = 0; i < n; i++)
            {
                var value = q[i] + limitColumns.Dot(i, least);
                (change, values[i]) = (Math.Max(change, Math.Abs(value - values[i]) / optimal[i]), value);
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
