namespace Arena.Models.Solving;

/// <summary>
/// Finds the states of a positive system that a gain can keep from ever feeding the others. No entry of A + BK is
/// negative, so an entry is 0 only if each block makes the choice that lowers it most, whatever the other blocks do.
/// </summary>
internal sealed class Avoidance(PositiveProblem problem, ModelColumns columns)
{
    /// <summary>The index of a block's choice among those of all blocks, each of which starts with no input.</summary>
    public static int IndexOf(PositiveProblem problem, int block, int choice) =>
        problem.FirstInput[block] + block + choice;

    /// <summary>Adds to the avoided states each one that must feed them, or, if it has to be free, must pay.</summary>
    /// <returns>Whether each choice keeps the remaining states so.</returns>
    public bool[] Extend(bool[] isAvoided, bool mustBeFree)
    {
        var isAllowed = new bool[problem.StateCount + problem.InputCount];
        var gain = new int[problem.StateCount];
        var loop = new ClosedLoop<DoubleDouble>(problem, columns);
        var isChanged = true;
        while (isChanged)
        {
            for (var block = 0; block < gain.Length; block++)
            {
                gain[block] = Allow(block, isAvoided, mustBeFree, isAllowed);
            }

            isChanged = false;
            for (var state = 0; state < gain.Length; state++)
            {
                if (!isAvoided[state] && MustLeave(state, gain, loop, isAvoided, mustBeFree))
                {
                    isAvoided[state] = true;
                    isChanged = true;
                }
            }
        }

        return isAllowed;
    }

    private bool MustLeave(int state, int[] gain, ClosedLoop<DoubleDouble> loop, bool[] isAvoided, bool mustBeFree)
    {
        foreach (var block in columns.Limits.Columns(state))
        {
            if (gain[block] < 0)
            {
                return true;
            }
        }

        var cost = loop.Build(state, gain);

        // A state that this pass has added was not yet avoided when the gain was chosen.
        return (mustBeFree && cost.Sign > 0)
            || loop.Rows.Exists(row => isAvoided[row] && loop.IsPositive(row) && IsLowest(state, row, gain));
    }

    /// <summary>Whether no other gain has a lower entry.</summary>
    private bool IsLowest(int state, int row, int[] gain)
    {
        foreach (var block in columns.Limits.Columns(state))
        {
            if (!LowersMost(block, gain[block], row))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Marks a block's choices that lower every avoided row most, and returns the first, or -1.</summary>
    private int Allow(int block, bool[] isAvoided, bool mustBeFree, bool[] isAllowed)
    {
        var first = problem.FirstInput[block];
        var count = problem.FirstInput[block + 1] - first;
        var rows = new List<int>();
        for (var input = first; input < first + count; input++)
        {
            foreach (var row in columns.Inputs.Columns(input))
            {
                if (isAvoided[row])
                {
                    rows.Add(row);
                }
            }
        }

        var allowed = isAllowed.AsSpan(IndexOf(problem, block, 0), count + 1);
        for (var choice = 0; choice <= count; choice++)
        {
            var pays = mustBeFree && choice > 0 && problem.InputCosts[first + choice - 1] > 0;
            allowed[choice] = !pays && rows.TrueForAll(row => LowersMost(block, choice, row));
        }

        return allowed.IndexOf(true);
    }

    private bool LowersMost(int block, int choice, int row)
    {
        var first = problem.FirstInput[block];
        var lowest = 0.0;
        for (var input = first; input < problem.FirstInput[block + 1]; input++)
        {
            lowest = Math.Min(lowest, columns.Inputs[input, row]);
        }

        var own = choice == 0 ? 0 : columns.Inputs[first + choice - 1, row];
        return own <= lowest * (1 - ClosedLoop<DoubleDouble>.Cancelled);
    }
}
