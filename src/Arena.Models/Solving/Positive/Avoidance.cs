namespace Arena.Models.Solving;

/// <summary>
/// Finds the states of a positive system that a gain can keep from ever feeding the others, by a search backwards from
/// those. No entry of A + BK is negative, so an entry is 0 only if each block makes the choice that lowers it most,
/// whatever the other blocks do.
/// </summary>
internal sealed class Avoidance
{
    private const double Cancelled = ClosedLoop<DoubleDouble>.Cancelled;

    private readonly PositiveModel model;
    private readonly PositiveProblem problem;
    private readonly bool[] isAvoided;
    private readonly bool[] isAllowed;
    private readonly int[] blockOfInput;

    /// <summary>The avoided states whose rows are still to be looked at.</summary>
    private readonly Queue<int> waiting = new();

    /// <summary>By state, the most that the blocks can take from its entry in the present row.</summary>
    private readonly DoubleDouble[] drains;
    private readonly List<int> drained = [];

    private Avoidance(PositiveModel model, bool[] isAvoided, bool mustBeFree)
    {
        this.model = model;
        this.isAvoided = isAvoided;
        problem = model.Problem;
        isAllowed = new bool[problem.StateCount + problem.InputCount];
        drains = new DoubleDouble[problem.StateCount];
        blockOfInput = new int[problem.InputCount];
        for (var block = 0; block < problem.StateCount; block++)
        {
            var allowed = ChoicesOf(problem, block, isAllowed);
            allowed[0] = true;
            for (var input = problem.FirstInput[block]; input < problem.FirstInput[block + 1]; input++)
            {
                blockOfInput[input] = block;
                allowed[ChoiceOf(input)] = !mustBeFree || problem.InputCosts[input] == 0;
            }

            if (isAvoided[block])
            {
                waiting.Enqueue(block);
            }
        }
    }

    /// <summary>A block's part of an array over the choices of all blocks. Its first choice is no input.</summary>
    public static Span<bool> ChoicesOf(PositiveProblem problem, int block, bool[] all) =>
        all.AsSpan(problem.FirstInput[block] + block, 1 + problem.FirstInput[block + 1] - problem.FirstInput[block]);

    /// <summary>
    /// Adds to the avoided states each one that must feed them, or, if it has to be free, must pay for an input.
    /// </summary>
    /// <returns>Whether each choice keeps the remaining states so.</returns>
    public static bool[] Extend(PositiveModel model, bool[] isAvoided, bool mustBeFree)
    {
        var search = new Avoidance(model, isAvoided, mustBeFree);
        while (search.waiting.TryDequeue(out var row))
        {
            search.Drain(row);
            search.AvoidFeeders(row);
        }

        return search.isAllowed;
    }

    /// <summary>Goes through a row of B block by block.</summary>
    private void Drain(int row)
    {
        foreach (var state in drained)
        {
            drains[state] = default;
        }

        drained.Clear();
        var inputs = model.B.Columns(row);
        var entries = model.B.Values(row);
        while (!inputs.IsEmpty)
        {
            var block = blockOfInput[inputs[0]];
            var count = 0;
            var lowest = 0.0;
            for (; count < inputs.Length && blockOfInput[inputs[count]] == block; count++)
            {
                lowest = Math.Min(lowest, entries[count]);
            }

            AllowOnlyLowest(block, inputs[..count], entries[..count], lowest);
            DrainLimit(block, lowest);
            inputs = inputs[count..];
            entries = entries[count..];
        }
    }

    private void AllowOnlyLowest(int block, ReadOnlySpan<int> inputs, ReadOnlySpan<double> entries, double lowest)
    {
        var allowed = ChoicesOf(problem, block, isAllowed);
        for (var k = 0; k < inputs.Length; k++)
        {
            allowed[ChoiceOf(inputs[k])] &= entries[k] <= lowest * (1 - Cancelled);
        }

        // A choice with no entry in the row adds 0 to it.
        for (var choice = 0; lowest < 0 && choice < allowed.Length; choice++)
        {
            allowed[choice] &= choice > 0 && inputs.BinarySearch(problem.FirstInput[block] + choice - 1) >= 0;
        }
    }

    /// <summary>
    /// The states of a block's limit are drained by its lowest entry, or avoided if it has no choice.
    /// </summary>
    private void DrainLimit(int block, double lowest)
    {
        var hasChoice = ChoicesOf(problem, block, isAllowed).Contains(true);
        var states = problem.Limits.Columns(block);
        var shares = problem.Limits.Values(block);
        for (var k = 0; k < states.Length; k++)
        {
            drains[states[k]] -= (DoubleDouble)shares[k] * lowest;
            drained.Add(states[k]);
            if (!hasChoice)
            {
                Avoid(states[k]);
            }
        }
    }

    private void AvoidFeeders(int row)
    {
        var states = model.A.Columns(row);
        var entries = model.A.Values(row);
        for (var k = 0; k < states.Length; k++)
        {
            var drain = drains[states[k]];
            if ((entries[k] - drain).Rounded > Cancelled * (entries[k] + drain.Rounded))
            {
                Avoid(states[k]);
            }
        }
    }

    private void Avoid(int state)
    {
        if (!isAvoided[state])
        {
            isAvoided[state] = true;
            waiting.Enqueue(state);
        }
    }

    private int ChoiceOf(int input) => 1 + input - problem.FirstInput[blockOfInput[input]];
}
