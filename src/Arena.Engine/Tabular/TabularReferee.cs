using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Arena.Engine;

/// <summary>
/// Scores an SSP. A step's regret is Q*(s, a) - V*(s), and a cut episode also pays that of finishing it by random play.
/// An episode's realized regret is its cost, less V*(start), plus V*(last state) if it is cut. With no model, both are
/// the cost.
/// </summary>
/// <remarks>What happens at every step is inlined into the loop, and what is rare is kept out of it.</remarks>
internal struct TabularReferee(
    ITabularEnvironment environment,
    TabularProblem problem,
    RunContext context,
    Scorecard card,
    ScaledPermutation? permutation)
    : IReferee<int>
{
    /// <summary>A cost or a regret of at most this share of the episode's optimal cost is the solver's error.</summary>
    private const double Negligible = 1e-7;

    private readonly int goal = problem.Goal;
    private readonly ImmutableArray<int> firstPair = problem.FirstPair;
    private readonly bool[] taken = card.Taken;
    private SspModel? model;
    private double[] gaps = [];
    private double[] pairs = [];
    private double[] lateUse = [];
    private double startValue;
    private int lastAction;
    private bool offersGiveUp;

    /// <summary>
    /// Whether the episode has had a free step that the optimal policy would not take. Such a step may have no regret,
    /// and still lead nowhere.
    /// </summary>
    private bool hasIdled;

    public SspOracle? Oracle { get; private set; }

    readonly Oracle? IReferee<int>.Oracle => Oracle;

    public int State { get; private set; }

    public double Cost { get; private set; }

    public double Regret { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Begin(int start)
    {
        var inForce = environment.Model;
        if (inForce != model)
        {
            Adopt(inForce);
        }

        if ((uint)start >= (uint)goal)
        {
            throw NoSuchState(start, goal);
        }

        if (card.IsLate)
        {
            lateUse = card.LateUseUnder(Oracle);
        }

        State = start;
        Cost = 0;
        Regret = 0;
        startValue = Oracle?.Values[start] ?? 0;
        hasIdled = false;
        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Admit(int state, int action)
    {
        var first = firstPair[state];
        if ((uint)action >= (uint)(firstPair[state + 1] - first))
        {
            throw IllegalAction(state, action);
        }

        lastAction = action;
        var pair = first + action;
        taken[pair] = true;

        // Each array is empty when it is not kept, so that its test of length is also its bounds check.
        var knownGaps = gaps;
        if ((uint)pair < (uint)knownGaps.Length)
        {
            var gap = knownGaps[pair];
            Regret += gap;
            var paid = pairs;
            if ((uint)pair < (uint)paid.Length)
            {
                paid[pair] += gap;
            }
        }

        var used = lateUse;
        if ((uint)pair < (uint)used.Length)
        {
            used[pair]++;
        }

        return action;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Step<int> Settle(Step<int> step, bool atLimit)
    {
        Cost += step.Cost;
        if (!(step.Cost > Negligible * startValue && step.Cost < double.PositiveInfinity))
        {
            NoteFreeStep(step.Cost);
        }

        if (step.Terminated)
        {
            if (offersGiveUp && lastAction == problem.ActionCount(State) - 1)
            {
                card.GaveUp++;
            }

            card.Charge(Cost, Oracle is null ? Cost : Regret, Cost - startValue);
            return Step.Termination(goal, step.Cost);
        }

        if ((uint)step.Observation >= (uint)goal)
        {
            throw NoSuchState(step.Observation, goal);
        }

        State = step.Observation;
        if (atLimit || step.Truncated)
        {
            Cut(step.Truncated ? CutBy.Environment : CutBy.StepLimit);
            return Step.Truncation(step.Observation, step.Cost);
        }

        return step;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public readonly void Cut(CutBy cause)
    {
        double unfinished;
        if (Oracle is null)
        {
            unfinished = cause == CutBy.Environment ? 0 : FinishInEnvironment();
            card.ChargeCutWithoutModel(Cost, unfinished);
        }
        else
        {
            var isBadLuck = cause != CutBy.Learner && !hasIdled && Regret <= Negligible * startValue;
            unfinished = isBadLuck ? 0 : FinishInModel(Oracle);
            var costToGo = Oracle.Values[State];
            card.ChargeCut(Cost, Regret, Cost + costToGo - startValue, unfinished, costToGo);
        }

        context.Trace?.AddRandomPlay(card.Position, unfinished, hasModel: Oracle is not null);
    }

    public readonly void ReachCheckpoint(IAgent? agent)
    {
    }

    private readonly double FinishInModel(SspOracle oracle)
    {
        using var pause = card.Position.SetUp();
        return oracle.RandomPlay(problem.StepLimit)
            .RegretFrom(State, card.Position.Step, context.Streams.ForRandomPlay);
    }

    private readonly double FinishInEnvironment()
    {
        var states = problem;
        var random = context.Streams.ForRandomPlay;
        int DrawAction(int state) => (uint)state < (uint)states.Goal
            ? random.Next(states.ActionCount(state))
            : throw NoSuchState(state, states.Goal);
        return UnseenPlay.CostFrom(environment, State, problem, context, DrawAction);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Adopt(SspModel? inForce)
    {
        model = inForce;
        Oracle = SspOracle.For(inForce, problem, context.Oracles);
        card.FirstOracle ??= Oracle;
        offersGiveUp = inForce!.GiveUpCost is not null;
        gaps = Oracle.Gaps;
        if (card.Pairs.Length == 0 && Oracle.ListsPairs)
        {
            card.Pairs = new double[gaps.Length];
        }

        pairs = card.Pairs;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void NoteFreeStep(double stepCost)
    {
        if (!double.IsFinite(stepCost))
        {
            throw new RuleException(Invariant($"the environment charged {stepCost}"));
        }

        hasIdled |= Oracle?.Policy[State] != lastAction;
    }

    private static RuleException NoSuchState(int observed, int goal) => new(
        $"the environment showed state {observed}, but its states are 0 to {goal - 1} and only a terminated step "
        + "reaches the goal");

    /// <summary>Names the state as the agent saw it.</summary>
    private readonly RuleException IllegalAction(int state, int action) => new(
        $"illegal action {action} in state {permutation?.ShownState[state] ?? state}, "
        + $"whose actions are 0 to {problem.ActionCount(state) - 1}");
}
