using System.Collections.Immutable;

namespace Arena;

/// <summary>All that an agent is told before it plays: never the transitions or the optimal values.</summary>
public abstract record Problem
{
    private const int DefaultStepLimit = 10_000;

    private readonly int? stepLimit;
    private readonly bool? isStepLimitImposed;

    /// <summary>The number of episodes in a run. The host sets it.</summary>
    public int Episodes { get; init; }

    /// <summary>The host truncates an episode after this many steps, unless the last one reaches the goal.</summary>
    public int StepLimit
    {
        get => stepLimit ?? DefaultStepLimit;
        init => stepLimit = value;
    }

    /// <summary>
    /// Whether the step limit is only a bound that Arena or its user imposes, and no part of the problem. With no
    /// model, random play then steps the environment beyond it to finish a cut episode. By default a limit is imposed
    /// if <see cref="StepLimit"/> is not set.
    /// </summary>
    public bool IsStepLimitImposed
    {
        get => isStepLimitImposed ?? stepLimit is null;
        init => isStepLimitImposed = value;
    }

    /// <summary>
    /// Whether the run is one episode of <see cref="StepLimit"/> steps, which no goal ends. A schedule should then go
    /// by steps. The host sets it.
    /// </summary>
    public bool IsContinuing { get; init; }
}

/// <summary>
/// States 0 to <see cref="StateCount"/> - 1, each with its own actions numbered from 0, and one goal.
/// </summary>
public sealed record TabularProblem : Problem
{
    /// <summary>Describes a problem by the number of actions in each state.</summary>
    public TabularProblem(IEnumerable<int> actionCounts) => FirstPair = Offsets.Of(actionCounts, least: 1);

    internal TabularProblem(ImmutableArray<int> firstPair, ImmutableArray<double> costs)
    {
        FirstPair = firstPair;
        Costs = costs;
    }

    /// <summary>The number of states, without the goal.</summary>
    public int StateCount => FirstPair.Length - 1;

    /// <summary>The index observed at the goal: one past the last state.</summary>
    public int Goal => StateCount;

    /// <summary>The number of (state, action) pairs.</summary>
    public int PairCount => FirstPair[^1];

    /// <summary>The index of each state's action 0 among all pairs, and last <see cref="PairCount"/>.</summary>
    public ImmutableArray<int> FirstPair { get; }

    /// <summary>The expected cost of each pair. Empty when costs are hidden and must be learned from steps.</summary>
    public ImmutableArray<double> Costs { get; init; } = [];

    /// <summary>
    /// The H of the view <c>horizon</c> or <c>continuing</c>, and otherwise 0. Under those views costs are from 0 to 1,
    /// the last state is the goal, and no step is terminated.
    /// </summary>
    public int Horizon { get; init; }

    /// <summary>
    /// A vector for each state; null if there is none. Where a run varies the order of the actions, only an agent whose
    /// options have <see cref="IPluginOptions.UsesFeatures"/> is shown features.
    /// </summary>
    public StateFeatures? StateFeatures { get; init; }

    /// <summary>
    /// A vector for each state and action; null if there is none. It is shown as those of states are.
    /// </summary>
    public PairFeatures? PairFeatures { get; init; }

    /// <summary>The number of actions in a state.</summary>
    public int ActionCount(int state) => FirstPair[state + 1] - FirstPair[state];

    /// <summary>The index of (state, action) among all pairs.</summary>
    public int Pair(int state, int action) => FirstPair[state] + action;

    /// <summary>Writes an action for each state as <see cref="IAgent.TryCopyPolicy"/> asks, and returns true.</summary>
    public bool WritePolicy(Func<int, int> actionOf, Span<double> weights)
    {
        ArgumentNullException.ThrowIfNull(actionOf);
        for (var state = 0; state < StateCount; state++)
        {
            var action = actionOf(state);
            if ((uint)action >= (uint)ActionCount(state))
            {
                throw new InputException($"the stated policy has the illegal action {action} in state {state}, "
                    + $"whose actions are 0 to {ActionCount(state) - 1}");
            }

            weights[Pair(state, action)] = 1;
        }

        return true;
    }
}

/// <summary>
/// A step costs s'x + r'u. The input u is split into one block for each state, and is feasible when it is
/// nonnegative and block i sums to at most (Ex)_i.
/// </summary>
public sealed record PositiveProblem : Problem
{
    /// <summary>Describes a problem by E, the sizes m_i of the blocks (which may be 0), s and r.</summary>
    public PositiveProblem(
        SparseMatrix limits,
        IEnumerable<int> blocks,
        IEnumerable<double> stateCosts,
        IEnumerable<double> inputCosts
    )
    {
        Limits = limits;
        FirstInput = Offsets.Of(blocks, least: 0);
        StateCosts = [.. stateCosts];
        InputCosts = [.. inputCosts];
        Require.Shape(limits, StateCount, StateCount, "E");
        Require.Nonnegative(StateCosts.AsSpan(), StateCount, "s");
        Require.Nonnegative(InputCosts.AsSpan(), InputCount, "r");
        for (var row = 0; row < StateCount; row++)
        {
            Require.Nonnegative(limits.Values(row), limits.Values(row).Length, "E");
        }
    }

    /// <summary>The length n of x, and the number of blocks.</summary>
    public int StateCount => FirstInput.Length - 1;

    /// <summary>The length m of u.</summary>
    public int InputCount => FirstInput[^1];

    /// <summary>The index in u at which each block starts, and last <see cref="InputCount"/>.</summary>
    public ImmutableArray<int> FirstInput { get; }

    /// <summary>The matrix E: <c>Limits.Dot(i, x)</c> is the most that block i may sum to.</summary>
    public SparseMatrix Limits { get; }

    /// <summary>The vector s.</summary>
    public ImmutableArray<double> StateCosts { get; }

    /// <summary>The vector r.</summary>
    public ImmutableArray<double> InputCosts { get; }

    /// <summary>
    /// The entries of [A B] that may differ from 0, as those of an n by n + m matrix. Null means that any may.
    /// </summary>
    public SparseMatrix? Structure
    {
        get;
        init
        {
            if (value is not null)
            {
                Require.Shape(value, StateCount, StateCount + InputCount, "The structure");
            }

            field = value;
        }
    }

    /// <summary>The cost s'x + r'u of a step.</summary>
    public double Cost(ReadOnlySpan<double> state, ReadOnlySpan<double> input)
    {
        var total = 0.0;
        for (var i = 0; i < state.Length; i++)
        {
            total += StateCosts[i] * state[i];
        }

        for (var j = 0; j < input.Length; j++)
        {
            total += InputCosts[j] * input[j];
        }

        return total;
    }

    /// <summary>
    /// Writes the gain that is greedy for the inputs' q-values, with ties going to the lowest choice, and each block's
    /// least q-value, which is 0 for no input.
    /// </summary>
    public void ChooseGain(ReadOnlySpan<double> inputValues, Span<int> gain, Span<double> least)
    {
        for (var block = 0; block < gain.Length; block++)
        {
            var best = BlockChoice.Greedy(inputValues[FirstInput[block]..FirstInput[block + 1]]);
            gain[block] = best.Choice;
            least[block] = best.Q;
        }
    }

    /// <summary>
    /// Writes u = Kx for a gain in K(E). The gain has an entry for each block: 0 for no input, or j for the block's
    /// j-th input (from 1) at its limit.
    /// </summary>
    public void ApplyGain(ReadOnlySpan<int> gain, ReadOnlySpan<double> state, Span<double> input)
    {
        input.Clear();
        for (var block = 0; block < gain.Length; block++)
        {
            if (gain[block] > 0)
            {
                input[FirstInput[block] + gain[block] - 1] = Limits.Dot(block, state);
            }
        }
    }

    /// <summary>Writes a gain as <see cref="IAgent.TryCopyPolicy"/> asks, and returns true.</summary>
    public bool WritePolicy(ReadOnlySpan<int> gain, Span<double> weights)
    {
        for (var block = 0; block < StateCount; block++)
        {
            var inputs = FirstInput[block + 1] - FirstInput[block];
            if ((uint)gain[block] > (uint)inputs)
            {
                throw new InputException($"the stated gain has the illegal choice {gain[block]} in block {block}, "
                    + $"whose choices are 0 to {inputs}");
            }

            if (gain[block] > 0)
            {
                weights[FirstInput[block] + gain[block] - 1] = 1;
            }
        }

        return true;
    }
}
