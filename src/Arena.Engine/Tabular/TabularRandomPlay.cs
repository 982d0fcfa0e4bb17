namespace Arena.Engine;

/// <summary>
/// The regret of finishing an episode of an SSP by uniformly random actions: its expectation where sweeps are quick,
/// and otherwise one sample of it.
/// </summary>
internal sealed class TabularRandomPlay
{
    /// <summary>The outcomes that all sweeps together may visit, in about a tenth of a second.</summary>
    private const long MaxSweepWork = 50_000_000;

    /// <summary>Bounds a sample to under a second. Any further steps are charged at the mean rate of these.</summary>
    private const long MaxSampledSteps = 1 << 24;

    /// <summary>They take a few milliseconds, and give the mean of episodes of 100 steps to about 3%.</summary>
    private const long TrialSteps = 100_000;

    private readonly SspModel model;
    private readonly double[] gaps;
    private readonly RandomPlaySweeps sweeps;

    public TabularRandomPlay(SspModel model, double[] gaps, int stepLimit)
    {
        this.model = model;
        this.gaps = gaps;
        sweeps = new(model.Problem.StateCount, stepLimit, MaxSweepWork / model.Successors.Length, Sweep);
    }

    public int StepLimit => sweeps.StepLimit;

    /// <summary>The charge for an episode that is cut off in a state, after so many steps.</summary>
    public double RegretFrom(int state, int played, RandomSource random)
    {
        var steps = RandomPlaySweeps.StepsLeft(StepLimit, played);
        return sweeps.Exact(steps)?[state] ?? Sample(state, steps, random);
    }

    /// <summary>An estimate of what the agent random pays for an episode from the model's own start.</summary>
    public double MeanRegretOfEpisode(RandomSource random)
    {
        var regret = 0.0;
        var episodes = 0;
        for (long walked = 0; walked < TrialSteps; episodes++)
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

        return (regret * ((double)steps / sampled), sampled);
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
