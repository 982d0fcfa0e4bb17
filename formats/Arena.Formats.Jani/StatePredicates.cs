namespace Arena.Formats.Jani;

/// <summary>The operators by which a property asks about a state as a whole.</summary>
internal static class StatePredicates
{
    public static Dictionary<string, Term> Of(
        Variable[] variables, Automaton[] automata, Move[] moves, Term restriction)
    {
        var fixedAtFirst = Array.FindAll(variables, variable => variable is { IsTransient: false, InitialValues: { } });
        Term[] restrictions = [restriction, .. automata.SelectMany(automaton => automaton.Restrictions)];

        // A goal is tested while the explorer goes through its own enabled edges, so these are apart from them.
        var enabled = new Lazy<EnabledEdges>(() => new(automata, moves));
        return new()
        {
            ["initial"] = new(Kind.Bool, values => IsInitial(values) ? 1 : 0),
            ["deadlock"] = new(Kind.Bool, values => IsDeadlock(values) ? 1 : 0),

            // A discrete model has no clock that could be kept from running.
            ["timelock"] = Term.Of(Kind.Bool, 0),
        };

        bool IsInitial(double[] values) =>
            Array.TrueForAll(fixedAtFirst, variable => variable.InitialValues!.Contains(values[variable.Slot]))
            && Array.TrueForAll(restrictions, term => term.Evaluate(values) != 0);

        bool IsDeadlock(double[] values)
        {
            enabled.Value.Find(values);
            return Array.TrueForAll(moves, move => enabled.Value.Choices(move) == 0);
        }
    }
}
