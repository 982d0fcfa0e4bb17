namespace Arena.Formats.Ppddl;

/// <summary>A predicate or a numeric function. Its number is unique among both.</summary>
internal sealed record Symbol(string Name, int Number, int Arity);

/// <summary>A variable's place in a binding, and the objects that it ranges over.</summary>
internal sealed record Variable(string Name, int Slot, int[] Objects);

internal abstract record Formula;

/// <summary>A term is an object's number, or the complement (~) of a variable's slot.</summary>
internal sealed record Atom(Symbol Symbol, int[] Terms) : Formula;

internal sealed record Equality(int Left, int Right) : Formula;

internal sealed record Negation(Formula Body) : Formula;

/// <summary>A conjunction if all parts must hold, and else a disjunction.</summary>
internal sealed record Junction(bool All, Formula[] Parts) : Formula;

internal sealed record Quantified(bool All, Variable[] Variables, Formula Body) : Formula;

internal abstract record Effect;

internal sealed record Change(Atom Atom, bool Adds) : Effect;

/// <summary>The sign is 1 where the amount is a cost, and -1 where it is a gain.</summary>
internal sealed record Charge(int Sign, Amount Amount) : Effect;

internal sealed record Together(Effect[] Parts) : Effect;

internal sealed record Conditional(Formula Condition, Effect Body) : Effect;

internal sealed record Universal(Variable[] Variables, Effect Body) : Effect;

/// <summary>The probabilities are positive, and sum to 1.</summary>
internal sealed record Probabilistic((double Probability, Effect Effect)[] Branches) : Effect;

internal abstract record Amount;

internal sealed record Literal(double Value) : Amount;

internal sealed record FunctionValue(Atom Function) : Amount;

internal sealed record Arithmetic(char Operator, Amount[] Operands) : Amount;

internal sealed record Schema(Node Source, string Name, Variable[] Parameters, Formula Precondition, Effect Effect);

/// <summary>A domain and a problem, checked, with their variables not yet replaced by objects.</summary>
internal sealed class PlanningProblem
{
    public Vocabulary Vocabulary { get; } = new();

    public List<Schema> Actions { get; } = [];

    /// <summary>The atoms that surely hold at the start.</summary>
    public List<Atom> Facts { get; } = [];

    /// <summary>The random parts of the start.</summary>
    public List<Effect> RandomFacts { get; } = [];

    public List<(Node Source, Atom Function, double Value)> Values { get; } = [];

    public List<Formula> Goals { get; } = [];

    /// <summary>The predicates that some effect names. The others are static.</summary>
    public HashSet<Symbol> Fluents { get; } = [];

    /// <summary>The length of a binding.</summary>
    public int Slots { get; set; }

    /// <summary>Whether some effect decreases the reward or increases the total cost.</summary>
    public bool StatesCosts { get; set; }

    public Amount GoalReward { get; set; } = new Literal(0);
}
