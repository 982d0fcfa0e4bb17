namespace Arena.Engine;

/// <summary>
/// Asks an agent for its policy and its Q values at some of a run's checkpoints, and holds them against the exact
/// solution of the model that was then in force. A curve is NaN where nothing was stated.
/// </summary>
/// <param name="run">The run.</param>
/// <param name="questions">What to ask.</param>
/// <param name="episodes">Those of the run's checkpoints at which to ask.</param>
internal sealed class StatementLog(ScoredRun run, Question questions, int[] episodes)
{
    /// <summary>The checkpoint that has been reached, and has not been answered.</summary>
    private (int Index, Oracle? Oracle)? due;

    private (double[] Policy, Oracle Oracle, double Gap)? lastEvaluated;

    public Question Questions => questions;

    public int[] Episodes => episodes;

    /// <summary>The expected cost of the stated policy from the start, less the optimal cost.</summary>
    public double[] Gaps { get; } = Unknown(episodes.Length);

    /// <summary>The optimal cost from the start, where a policy was stated.</summary>
    public double[] StartValues { get; } = Unknown(episodes.Length);

    /// <summary>The share of the stated Q values that exceed Q*.</summary>
    public double[] SharesAbove { get; } = Unknown(episodes.Length);

    /// <summary>The most by which one does, or 0.</summary>
    public double[] MostAbove { get; } = Unknown(episodes.Length);

    /// <summary>The weights of the policy that was stated last, in the model's order.</summary>
    public double[]? LastPolicy { get; private set; }

    /// <summary>Is told that an episode ends at a checkpoint. An agent that drives the run answers later.</summary>
    public void Reach(int endedEpisodes, Oracle? oracle, IAgent? agent)
    {
        if (Array.IndexOf(episodes, endedEpisodes) is >= 0 and var index)
        {
            due = (index, oracle);
            if (agent is not null)
            {
                Ask(agent);
            }
        }
    }

    /// <summary>Takes the answers for the checkpoint that was reached last, unless it has them.</summary>
    public void Ask(IAgent agent)
    {
        if (due is not var (index, oracle))
        {
            return;
        }

        due = null;
        using var pause = run.Context.Position.SetUp();

        // An agent that breaks ties at random here must go on with the numbers that it would have had.
        var stream = new RandomSource(0);
        stream.ContinueAs(run.AgentRandom ?? stream);
        var policy = questions.HasFlag(Question.Gap) ? run.StatementForm.PolicyOf(agent) : null;
        var q = questions.HasFlag(Question.Optimism) ? run.StatementForm.QValuesOf(agent) : null;
        run.AgentRandom?.ContinueAs(stream);

        LastPolicy = policy;
        if (oracle is not null && policy is not null)
        {
            Gaps[index] = GapOf(policy, oracle);
            StartValues[index] = oracle.StartValue;
            if (double.IsNaN(Gaps[index]))
            {
                run.Context.Host.Warnings.Warn(
                    $"A stated policy on \"{run.Context.Streams.Environment}\" arrives too slowly for its gap to be "
                    + "found. The figures leave that gap out, and so may be too low.");
            }
        }

        if (oracle is not null && q is not null)
        {
            (SharesAbove[index], MostAbove[index]) = Excess(q, oracle);
        }
    }

    private static double[] Unknown(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    private static (double Share, double Most) Excess(double[] q, Oracle oracle)
    {
        var optimal = oracle.OptimalQ;
        var scale = oracle.StartValue;
        var stated = 0;
        var above = 0;
        var most = 0.0;
        for (var k = 0; k < q.Length; k++)
        {
            stated += double.IsNaN(q[k]) || double.IsInfinity(optimal[k]) ? 0 : 1;
            var excess = q[k] - optimal[k];
            if (excess > HardnessMeasures.Tie * Math.Max(Math.Abs(optimal[k]), scale))
            {
                above++;
                most = Math.Max(most, excess);
            }
        }

        return stated == 0 ? (double.NaN, double.NaN) : ((double)above / stated, most);
    }

    private double GapOf(double[] policy, Oracle oracle)
    {
        if (lastEvaluated is not { } last || last.Oracle != oracle || !last.Policy.AsSpan().SequenceEqual(policy))
        {
            lastEvaluated = (policy, oracle, oracle.GapOf(policy));
        }

        return lastEvaluated!.Value.Gap;
    }
}
