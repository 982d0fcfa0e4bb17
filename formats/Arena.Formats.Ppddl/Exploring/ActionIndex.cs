using System.Numerics;

namespace Arena.Formats.Ppddl;

/// <summary>
/// Finds the actions that apply in a state. Each is filed under one atom that it needs, and is tested only in states
/// that have this atom.
/// </summary>
internal sealed class ActionIndex
{
    private readonly GroundAction[] actions;
    private readonly List<int>?[] byBit;
    private readonly List<int> unfiled = [];
    private readonly List<int> found = [];

    public ActionIndex(GroundProblem problem)
    {
        actions = problem.Actions;
        byBit = new List<int>?[problem.AtomNames.Length];
        var uses = actions.SelectMany(action => action.Precondition.NeededBits).CountBy(bit => bit).ToDictionary();
        for (var action = 0; action < actions.Length; action++)
        {
            // An atom that is false at the start, and that few actions need, tends to hold seldom.
            var key = actions[action].Precondition.NeededBits
                .OrderBy(bit => Bits.Has(problem.Start, bit))
                .ThenBy(bit => uses[bit])
                .FirstOrDefault(-1);
            if (key < 0)
            {
                unfiled.Add(action);
                continue;
            }

            byBit[key] ??= [];
            byBit[key]!.Add(action);
        }
    }

    /// <summary>The actions in the domain's order. The next call reuses the list.</summary>
    public List<int> Applicable(ReadOnlySpan<ulong> state)
    {
        found.Clear();
        Test(unfiled, state);
        for (var word = 0; word < state.Length; word++)
        {
            for (var rest = state[word]; rest != 0; rest &= rest - 1)
            {
                if (byBit[(word * Bits.PerWord) + BitOperations.TrailingZeroCount(rest)] is { } filed)
                {
                    Test(filed, state);
                }
            }
        }

        found.Sort();
        return found;
    }

    private void Test(List<int> candidates, ReadOnlySpan<ulong> state)
    {
        foreach (var action in candidates)
        {
            if (actions[action].Precondition.Holds(state))
            {
                found.Add(action);
            }
        }
    }
}
