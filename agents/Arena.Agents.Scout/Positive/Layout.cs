namespace Arena.Agents.Scout;

/// <summary>
/// The entries of the regressor z: the states, then each block's flow under each of its choices, and last a constant.
/// A block's choice 0 is its idle flow, the part of its limit that no input takes. That flow follows from x and u, but
/// with an entry of its own, an effect that all inputs of a block remove is one unknown and not several.
/// </summary>
internal sealed class Layout
{
    private readonly PositiveProblem problem;
    private readonly int[] firstEntries;

    /// <summary>By entry, from the first choice on.</summary>
    private readonly int[] blocks;

    public Layout(PositiveProblem problem)
    {
        this.problem = problem;
        firstEntries = new int[problem.StateCount + 1];
        firstEntries[0] = problem.StateCount;
        for (var block = 0; block < problem.StateCount; block++)
        {
            var inputs = problem.FirstInput[block + 1] - problem.FirstInput[block];
            var choices = inputs > 0 ? inputs + 1 : 0;
            firstEntries[block + 1] = firstEntries[block] + choices;
        }

        blocks = [.. Enumerable.Range(0, StateCount).SelectMany(block => Enumerable.Repeat(block, ChoiceCount(block)))];
        EntriesOfInputs = [.. Enumerable.Range(0, StateCount).SelectMany(block => Entries(block).Skip(1))];
    }

    public int StateCount => problem.StateCount;

    public int EntryCount => firstEntries[^1] + 1;

    public int[] EntriesOfInputs { get; }

    /// <summary>The block whose choice an entry is; null for a state and for the constant.</summary>
    public int? BlockOf(int entry) => entry < StateCount || entry == EntryCount - 1 ? null : blocks[entry - StateCount];

    /// <summary>The number of a block's choices, which is 0 if it has no inputs.</summary>
    public int ChoiceCount(int block) => firstEntries[block + 1] - firstEntries[block];

    public int Entry(int block, int choice) => firstEntries[block] + choice;

    public IEnumerable<int> Entries(int block) => Enumerable.Range(firstEntries[block], ChoiceCount(block));

    /// <summary>The index in u of a block's choice, which must not be 0.</summary>
    public int Input(int block, int choice) => problem.FirstInput[block] + choice - 1;

    /// <summary>
    /// Adds an entry's coefficient to a row of [A B], laid out by columns. The idle flow is Ex less the inputs.
    /// </summary>
    public void AddToEstimate(Span<double> dynamics, int row, int entry, double coefficient)
    {
        var n = StateCount;
        if (BlockOf(entry) is not { } block)
        {
            if (entry < n)
            {
                dynamics[(entry * n) + row] += coefficient;
            }
        }
        else if (entry > firstEntries[block])
        {
            dynamics[((n + Input(block, entry - firstEntries[block])) * n) + row] += coefficient;
        }
        else
        {
            var states = problem.Limits.Columns(block);
            for (var k = 0; k < states.Length; k++)
            {
                dynamics[(states[k] * n) + row] += coefficient * problem.Limits.Values(block)[k];
            }

            for (var input = problem.FirstInput[block]; input < problem.FirstInput[block + 1]; input++)
            {
                dynamics[((n + input) * n) + row] -= coefficient;
            }
        }
    }

    public void Write(ReadOnlySpan<double> state, ReadOnlySpan<double> input, double constant, Span<double> z)
    {
        state.CopyTo(z);
        for (var block = 0; block < StateCount; block++)
        {
            var idle = problem.Limits.Dot(block, state);
            for (var choice = 1; choice < ChoiceCount(block); choice++)
            {
                var flow = input[Input(block, choice)];
                z[Entry(block, choice)] = flow;
                idle -= flow;
            }

            if (ChoiceCount(block) > 0)
            {
                z[Entry(block, 0)] = idle;
            }
        }

        z[EntryCount - 1] = constant;
    }
}
