namespace Arena.Engine;

/// <summary>
/// The regret of finishing an episode of an SSP by uniformly random actions, with the forfeit if those do not arrive.
/// It is the expectation where sweeps are quick. Otherwise it is one sample, unless that could take far longer than the
/// episode did.
/// </summary>
internal sealed class TabularRandomPlay
{
    /// <summary>The outcomes that all sweeps together may visit, in about a tenth of a second.</summary>
    private const long MaxSweepWork = 50_000_000;

    /// <summary>Bounds a sample to under a second. Any further steps are charged at the mean rate of these.</summary>
    private const long MaxSampledSteps = 1 << 24;

    /// <summary>A walk of so many steps takes about as long as the shortest episode of a script.</summary>
    private const long AlwaysWalked = 1000;

    /// <summary>So many steps of a walk take less time than one of a script's.</summary>
    private const long WalkedPerPlayed = 4;

    private readonly SspModel model;
    private readonly double[] gaps;
    private readonly double forfeit;
    private readonly RandomPlaySweeps sweeps;
    private readonly Lazy<RandomPlayStages?> stages;

    public TabularRandomPlay(SspModel model, double[] gaps, int stepLimit, double forfeit)
    {
        this.model = model;
        this.gaps = gaps;
        this.forfeit = forfeit;
        sweeps = new(model.Problem.StateCount, stepLimit, forfeit, MaxSweepWork / model.Successors.Length, Sweep);
        stages = new(() => RandomPlayStages.Solve(model, gaps, stepLimit, forfeit));
    }

    public int StepLimit => sweeps.StepLimit;

    /// <summary>The most that a cut episode is charged in each state, estimated where sweeps are slow.</summary>
    public double[] GreatestCharges => sweeps.Extrapolated(RandomPlaySweeps.StepsLeft(StepLimit, played: 0));

    /// <summary>The charge for an episode that is cut off in a state, after so many steps.</summary>
    public double RegretFrom(int state, int played, RandomSource random)
    {
        var steps = RandomPlaySweeps.StepsLeft(StepLimit, played);
        if (sweeps.Exact(steps) is { } expected)
        {
            return expected[state];
        }

        var isTooLongToWalk = steps > AlwaysWalked + (WalkedPerPlayed * played);
        return (isTooLongToWalk ? stages.Value?.RegretFrom(state, steps) : null) ?? Sample(state, steps, random);
    }

    /// <summary>An estimate of what the agent random pays for an episode from the model's own start.</summary>
    public double MeanRegretOfEpisode(long budget, RandomSource random)
    {
        var regret = 0.0;
        var episodes = 0;
        for (long walked = 0; walked < budget; episodes++)
        {
            var draw = random.NextDouble();
            var start = 0;
            for (; start < model.Start.Length - 1 && draw >= model.Start[start].Probability; start++)
            {
                draw -= model.Start[start].Probability;
            }

            var walk = Walk(model.Start[start].State, RandomPlaySweeps.StepsLeft(StepLimit, played: 0), random);
            regret += walk.Regret;
            walked += walk.Steps + start;
        }

        return regret / episodes;
    }

    /// <summary>The regret of one walk of at most so many steps.</summary>
    public double Sample(int state, long steps, RandomSource random) => Walk(state, steps, random).Regret;

    private (double Regret, long Steps) Walk(int state, long steps, RandomSource random)
    {
        var problem = model.Problem;
        var sampled = Math.Min(steps, MaxSampledSteps);
        var regret = 0.0;
        for (var step = 1; step <= sampled; step++)
        {
            var pair = problem.Pair(state, random.Next(problem.ActionCount(state)));
            regret += gaps[pair];
            state = DrawSuccessor(pair, random.NextDouble());
            if (state == problem.Goal)
            {
                return (regret, step);
            }
        }

        return ((regret * ((double)steps / sampled)) + forfeit, sampled);
    }

    private int DrawSuccessor(int pair, double draw)
    {
        var outcome = model.FirstOutcome[pair];
        while (outcome < model.FirstOutcome[pair + 1] - 1 && draw >= model.Probabilities[outcome])
        {
            draw -= model.Probabilities[outcome];
            outcome++;
        }

        return model.Successors[outcome];
    }

    /// <summary>W(h + 1)(s) is the mean over the actions of gap(s, a) + sum of P(s' | s, a) W(h)(s').</summary>
    private void Sweep(long steps, double[] before, double[] after)
    {
        var firstPair = model.Problem.FirstPair;
        var firstOutcome = model.FirstOutcome;
        var successors = model.Successors;
        var probabilities = model.Probabilities;
        for (var state = 0; state < after.Length; state++)
        {
            var sum = 0.0;
            for (var pair = firstPair[state]; pair < firstPair[state + 1]; pair++)
            {
                sum += gaps[pair];
            }

            for (int k = firstOutcome[firstPair[state]], end = firstOutcome[firstPair[state + 1]]; k < end; k++)
            {
                var isGoal = successors[k] == before.Length;
                sum += isGoal ? 0 : probabilities[k] * before[successors[k]];
            }

            after[state] = sum / (firstPair[state + 1] - firstPair[state]);
        }
    }
}
