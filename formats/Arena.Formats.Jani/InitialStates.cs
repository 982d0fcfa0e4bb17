using static System.FormattableString;

namespace Arena.Formats.Jani;

/// <summary>Finds the initial states by trying each combination of initial values against the restrictions.</summary>
internal static class InitialStates
{
    /// <summary>This many are tried in about a second.</summary>
    private const int MaxCombinations = 1 << 24;

    /// <summary>The words of the initial states may take about 130 MB.</summary>
    private const int MaxWords = 1 << 24;

    public static List<ulong[]> Of(Network network, StateLayout layout, Node root)
    {
        var variables = network.Variables;
        var open = variables.Where(variable => Count(variable) != 1).ToArray();
        var combinations = open.Aggregate(1.0, (product, variable) => product * Count(variable));
        if (!(combinations <= MaxCombinations))
        {
            throw root.Error(
                Invariant($"the initial values have more than the limit of {MaxCombinations:N0} combinations. ")
                    + $"Give an initial value to some of: {string.Join(", ", open.Select(variable => variable.Name))}");
        }

        var most = Math.Min(Search.MaxStates, MaxWords / layout.Width);
        var states = new List<ulong[]>();
        var values = variables.Select(variable => variable.InitialValues?.FirstOrDefault() ?? variable.Domain.Lower)
            .ToArray();
        Predicate<Term> holds = restriction => restriction.Evaluate(values) != 0;
        Term[] ofAutomata = [.. network.Automata.SelectMany(automaton => automaton.Restrictions)];

        // The global variables come first, so a combination of theirs is the remainder of one of all variables.
        var globalCombinations = open.TakeWhile(variable => variable.Slot < network.Automata[0].Location.Slot)
            .Aggregate(1, (product, variable) => product * (int)Count(variable));
        var isAllowed = new bool[globalCombinations];
        var isUsed = new bool[globalCombinations];
        for (var combination = 0; combination < combinations; combination++)
        {
            var rest = combination;
            foreach (var variable in open)
            {
                (rest, var choice) = Math.DivRem(rest, (int)Count(variable));
                values[variable.Slot] = variable.InitialValues?[choice] ?? (variable.Domain.Lower + choice);
            }

            var isOpen = holds(network.Restriction);
            isAllowed[combination % globalCombinations] |= isOpen;
            if (isOpen && Array.TrueForAll(ofAutomata, holds))
            {
                isUsed[combination % globalCombinations] = true;
                states.Add(Pack(variables, values, layout));
            }

            if (states.Count > most)
            {
                throw root.Error(Invariant($"the model has more than the limit of {most:N0} initial states"));
            }
        }

        if (states.Count == 0)
        {
            throw root.Error("the model has no initial state");
        }

        return isAllowed.AsSpan().SequenceEqual(isUsed) ? states : throw root.Error(
            "the restrict-initial of an automaton rules out values of global variables, which only the model's may");
    }

    private static ulong[] Pack(Variable[] variables, double[] values, StateLayout layout)
    {
        var state = new ulong[layout.Width];
        foreach (var variable in variables)
        {
            layout.Write(state, variable, values[variable.Slot]);
        }

        return state;
    }

    private static double Count(Variable variable) => variable.InitialValues?.Length
        ?? (variable.Domain.IsCountable ? variable.Domain.Upper - variable.Domain.Lower + 1 : double.PositiveInfinity);
}
