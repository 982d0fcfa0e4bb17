namespace Arena.Formats.Jani;

/// <summary>A compiled network of automata, with the goal and the rewards of one property.</summary>
/// <param name="Variables">All variables and locations, by slot.</param>
/// <param name="Automata">The automata that run side by side.</param>
/// <param name="Moves">The ways in which they can take a step.</param>
/// <param name="Restriction">What holds in an initial state.</param>
/// <param name="Objective">The goal and the rewards.</param>
internal sealed record Network(
    Variable[] Variables, Automaton[] Automata, Move[] Moves, Term Restriction, Objective Objective);

/// <summary>The goal and the rewards. A state in which "Onward" is false is a dead end, unless it is a goal.</summary>
internal sealed record Objective(Term Goal, Term? Onward, Term? ExitReward, Term? StepReward, Node Place);

/// <summary>
/// An automaton's location, its edges by the location that they leave, and what holds of it at first.
/// </summary>
internal sealed record Automaton(Variable Location, List<Edge>[] Edges, Term[] Restrictions);

/// <summary>A step that takes one enabled edge from each of its ports.</summary>
internal sealed record Move(string Label, int[] Ports);

/// <summary>An edge. Those of one automaton that have the same action share a port.</summary>
internal sealed record Edge(string Name, int Number, int Port, Term Guard, Destination[] Destinations, Node Place);

internal sealed record Destination(Variable Automaton, int Location, Term Probability, Assignment[] Assignments);

internal sealed record Assignment(Term Slot, Term Value, int Index, Node Place);
