using System.Runtime.CompilerServices;

namespace Arena.Engine;

/// <summary>The totals and curves of the episodes of one run that have ended.</summary>
/// <param name="checkpoints">Rising counts of episodes at which curves are sampled. The last ends the run.</param>
/// <param name="position">Where the run is.</param>
internal sealed class Scorecard(int[] checkpoints, RunPosition position)
{
    private readonly int half = checkpoints[^1] / 2;
    private readonly int lastTenthStart = (int)(checkpoints[^1] * 9L / 10);
    private int nextCheckpoint = checkpoints[0];
    private double regretBeforeLastTenth;

    public RunPosition Position => position;

    public DiagnosticLog Diagnostics { get; } = new(checkpoints.Length);

    /// <summary>Null unless the agent is asked for its policy or its Q values.</summary>
    public StatementLog? Statements { get; set; }

    /// <summary>x and u of the episode that the report draws; null in most runs.</summary>
    public TrajectoryLog? Trajectory { get; set; }

    /// <summary>The view through which the agent has played; null if there was none.</summary>
    public View? View { get; set; }

    /// <summary>That of the first episode's model; null with no model.</summary>
    public Oracle? FirstOracle { get; set; }

    /// <summary>Cumulative regret by checkpoint.</summary>
    public double[] RegretCurve { get; } = new double[checkpoints.Length];

    /// <summary>Cumulative realized regret by checkpoint.</summary>
    public double[] RealizedCurve { get; } = new double[checkpoints.Length];

    /// <summary>Regret by entry of <see cref="Oracle.Pairs"/>, or empty if there are none.</summary>
    public double[] Pairs { get; set; } = [];

    /// <summary>Whether each state-action pair has been taken; empty for a positive system.</summary>
    public bool[] Taken { get; set; } = [];

    /// <summary>What the agent chose in the last tenth; null before that, and where there are no pairs.</summary>
    public LateChoices? LateChoices { get; private set; }

    /// <summary>Whether the present episode is in the last tenth.</summary>
    public bool IsLate => Episodes >= lastTenthStart;

    public int Episodes { get; private set; }

    /// <summary>The episodes, stepped by calls, that have had a step and have not ended.</summary>
    public int OpenEpisodes { get; private set; }

    public long Steps { get; private set; }

    public double Cost { get; private set; }

    /// <summary>
    /// It includes <see cref="Unfinished"/>. With no model, this and <see cref="Realized"/> are the cost.
    /// </summary>
    public double Regret { get; private set; }

    /// <summary>What random play paid to finish the episodes that were cut off.</summary>
    public double Unfinished { get; private set; }

    /// <summary>What finishing the cut episodes would add to <see cref="Cost"/>, where that lacks it.</summary>
    public double CostOfFinishing { get; private set; }

    public double Realized { get; private set; }

    public double RegretAtHalf { get; private set; }

    /// <summary>Regret paid in the last tenth of the episodes.</summary>
    public double LateRegret => Regret - regretBeforeLastTenth;

    public int Truncated { get; private set; }

    /// <summary>The truncated episodes that were charged for being finished.</summary>
    public int Stranded { get; private set; }

    /// <summary>The stranded episodes whose charge was more than their own steps had paid.</summary>
    public int Stalled { get; private set; }

    /// <summary>The episodes that ended with the action to give up.</summary>
    public int GaveUp { get; set; }

    /// <summary>The steps whose action was not the state's own, and was turned into one that is.</summary>
    public long Adjusted { get; set; }

    /// <summary>The steps on copies of the environment that were not scored.</summary>
    public long FreeSteps { get; set; }

    /// <summary>The starts that were shown on copies of the environment, and passed over.</summary>
    public int SkippedStarts { get; set; }

    /// <summary>Whether the curves are sampled when the present episode ends.</summary>
    public bool EndsAtCheckpoint => nextCheckpoint == Episodes + 1;

    /// <summary>Takes over the totals of a run that has passed no checkpoint.</summary>
    public void ContinueFrom(Scorecard other)
    {
        Episodes = other.Episodes;
        Steps = other.Steps;
        Cost = other.Cost;
        Regret = other.Regret;
        Realized = other.Realized;
        Unfinished = other.Unfinished;
        CostOfFinishing = other.CostOfFinishing;
        Truncated = other.Truncated;
    }

    /// <summary>Where a late episode adds up its choices. Those made under an earlier model are forgotten.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public double[] LateUseUnder(Oracle? oracle)
    {
        if (oracle is null || Pairs.Length == 0)
        {
            return [];
        }

        if (LateChoices?.Model != oracle.Hash)
        {
            LateChoices = new(oracle);
        }

        return LateChoices.Use;
    }

    /// <summary>
    /// Notes the first step of an episode that is stepped by calls, and returns the episode's number.
    /// </summary>
    public int Open()
    {
        OpenEpisodes++;
        return Episodes + OpenEpisodes - 1;
    }

    public void Close() => OpenEpisodes--;

    /// <summary>Adds an episode's totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Charge(double cost, double regret, double realized)
    {
        Cost += cost;
        Regret += regret;
        Realized += realized;
        if (!double.IsFinite(Regret + Realized))
        {
            throw new RuleException(
                "regret is no longer finite: the state has diverged, or the environment has left its own model");
        }
    }

    /// <summary>
    /// Adds the totals of a cut episode's own steps, and the regret of the random play that finished it. The cost to
    /// go is the optimal one from where it was cut.
    /// </summary>
    public void ChargeCut(double cost, double regret, double realized, double unfinished, double costToGo)
    {
        CountCut(regret, unfinished);
        CostOfFinishing += costToGo + unfinished;
        Charge(cost, regret + unfinished, realized);
    }

    /// <summary>With no model the cost is the score, so it includes that of the random play.</summary>
    public void ChargeCutWithoutModel(double cost, double unfinished)
    {
        CountCut(cost, unfinished);
        Charge(cost + unfinished, cost + unfinished, cost + unfinished);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndEpisode()
    {
        Steps += position.Step;
        Episodes++;
        if (Episodes == half)
        {
            RegretAtHalf = Regret;
        }

        if (Episodes == lastTenthStart)
        {
            regretBeforeLastTenth = Regret;
        }

        if (Episodes == nextCheckpoint)
        {
            RecordCheckpoint();
        }
    }

    private void CountCut(double paid, double unfinished)
    {
        Truncated++;
        Unfinished += unfinished;
        Stranded += unfinished != 0 ? 1 : 0;
        Stalled += Math.Abs(unfinished) > Math.Abs(paid) ? 1 : 0;
    }

    private void RecordCheckpoint()
    {
        RegretCurve[Diagnostics.Checkpoint] = Regret;
        RealizedCurve[Diagnostics.Checkpoint] = Realized;
        Diagnostics.Checkpoint++;
        nextCheckpoint = Diagnostics.Checkpoint < checkpoints.Length ? checkpoints[Diagnostics.Checkpoint] : 0;
    }
}
