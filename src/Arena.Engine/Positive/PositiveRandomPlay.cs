using Arena.Models.Solving;

namespace Arena.Engine;

/// <summary>
/// The expected regret of finishing an episode of a positive system with a uniformly random gain at each step, and no
/// disturbance. It is linear in the state: w(h)'x, with w(h + 1) = g + (A + BK)'w(h) for the mean gain K, where g'x is
/// the mean regret of one step, and each entry of w(0) is the forfeit.
/// </summary>
/// <remarks>
/// Where random play is unstable, w would grow exponentially, and one cut episode would outweigh all other runs. So in
/// h steps a unit of flow pays at most the forfeit and h times the largest entry of g, as it does in any SSP.
/// </remarks>
internal sealed class PositiveRandomPlay
{
    /// <summary>The entries of A, B and E that all sweeps together may visit, in some seconds.</summary>
    private const long MaxSweepWork = 2_000_000_000;

    /// <summary>
    /// What a sweep costs besides its entries, so that a tiny model's sweeps are bounded in time too.
    /// </summary>
    private const int SweepOverhead = 100;

    /// <summary>Real steps that multiply the flow by more would soon pass the cap on their expected regret.</summary>
    private const double MaxGrowth = 100;

    private readonly PositiveProblem problem;
    private readonly double[] gaps;
    private readonly ModelColumns columns;
    private readonly double[] perUnitOfLimit;
    private readonly double largestStepRegret;
    private readonly double forfeit;
    private readonly RandomPlaySweeps sweeps;
    private readonly Lazy<bool> diverges;

    public PositiveRandomPlay(PositiveModel model, double[] gaps, int stepLimit, double forfeit)
    {
        this.forfeit = forfeit;
        problem = model.Problem;
        this.gaps = gaps;
        columns = new(model);
        perUnitOfLimit = new double[problem.StateCount];

        var oneStep = new double[problem.StateCount];
        Advance(gaps, new double[problem.StateCount], oneStep);
        largestStepRegret = oneStep.Max();
        var work = SweepOverhead + new[] { model.A, model.B, problem.Limits }.Sum(matrix => matrix.Entries.Count());
        var maxSweeps = Math.Max(1, MaxSweepWork / work);
        sweeps = new(problem.StateCount, stepLimit, forfeit, maxSweeps, Sweep);
        diverges = new(() => OutgrowsBoundWithin(Math.Min(stepLimit, maxSweeps)));
    }

    public int StepLimit => sweeps.StepLimit;

    /// <summary>Whether random play multiplies some flow, on average, many times over within the step limit.</summary>
    public bool Diverges => diverges.Value;

    /// <summary>The regret of random play from a state, in an episode that has had so many steps.</summary>
    public double RegretFrom(ReadOnlySpan<double> state, int played)
    {
        var perUnit = sweeps.Extrapolated(RandomPlaySweeps.StepsLeft(StepLimit, played));
        var regret = 0.0;
        for (var i = 0; i < state.Length; i++)
        {
            regret += perUnit[i] * state[i];
        }

        return regret;
    }

    private void Sweep(long steps, double[] before, double[] after)
    {
        Advance(gaps, before, after);
        for (var i = 0; i < after.Length; i++)
        {
            after[i] = Math.Clamp(after[i], 0, forfeit + (steps * largestStepRegret));
        }
    }

    /// <summary>Follows what a unit of flow in each state grows to. Once none has grown, none grows further.</summary>
    private bool OutgrowsBoundWithin(long steps)
    {
        var noRegret = new double[gaps.Length];
        double[] growth = [.. Enumerable.Repeat(1.0, problem.StateCount)];
        var next = new double[growth.Length];
        for (var step = 0; step < steps; step++)
        {
            Advance(noRegret, growth, next);
            (growth, next) = (next, growth);
            if (growth.Max() is <= 1 or > MaxGrowth)
            {
                break;
            }
        }

        return growth.Max() > MaxGrowth;
    }

    /// <summary>A block's choices are no input, and each of its inputs at the limit.</summary>
    private void Advance(double[] regrets, double[] before, double[] after)
    {
        var first = problem.FirstInput;
        for (var block = 0; block < after.Length; block++)
        {
            var sum = regrets[block];
            for (var j = first[block]; j < first[block + 1]; j++)
            {
                sum += regrets[after.Length + j] + columns.Inputs.Dot(j, before);
            }

            perUnitOfLimit[block] = sum / (first[block + 1] - first[block] + 1);
        }

        for (var i = 0; i < after.Length; i++)
        {
            after[i] = columns.States.Dot(i, before) + columns.Limits.Dot(i, perUnitOfLimit);
        }
    }
}
