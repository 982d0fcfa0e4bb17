namespace Arena.Formats.Jani;

/// <summary>When an expression is evaluated, which decides what a variable means in it.</summary>
internal enum Moment
{
    /// <summary>Before there is a state, so that it may read constants only.</summary>
    Declaration,

    /// <summary>While a location gives a transient variable its value, which may read no other one.</summary>
    Location,

    /// <summary>In a state, where a transient variable has the value that a location gives it.</summary>
    State,

    /// <summary>During a step, where a transient variable has the value that an assignment gives it.</summary>
    Step,
}

/// <summary>The names that the model, an automaton or a function's call declares.</summary>
internal sealed class Scope(Scope? outer)
{
    private readonly Dictionary<string, Func<Moment, Node, Term>> meanings = [];
    private readonly Dictionary<string, Term> slots = [];

    public OrderedDictionary<string, Node> Functions { get; init; } = [];

    /// <summary>The state predicates, which only the scope of a property has.</summary>
    public Dictionary<string, Term>? Predicates { get; init; }

    public void Declare(Node name, Func<Moment, Node, Term> meaning)
    {
        if (!meanings.TryAdd(name.Text, meaning))
        {
            throw name.Error($"the name \"{name.Text}\" is declared twice");
        }
    }

    /// <summary>Declares a variable, or an array of them, by its slots.</summary>
    public void Declare(Node name, Term ownSlots, List<Variable> variables)
    {
        var known = new Dictionary<Moment, Term>();
        Declare(name, (moment, place) =>
        {
            if (!known.TryGetValue(moment, out var term))
            {
                term = Arrays.Map(ownSlots, "", (slot, _) => variables[(int)slot.Constant!].Read(moment, place));
                known[moment] = term;
            }

            return term;
        });
        slots.Add(name.Text, ownSlots);
    }

    public Term Read(Node name, Moment moment) => meanings.TryGetValue(name.Text, out var meaning)
        ? meaning(moment, name)
        : outer?.Read(name, moment) ?? throw name.Error($"\"{name.Text}\" is not declared");

    public Term FindPredicate(Node op) => Predicates?[op.Text]
        ?? outer?.FindPredicate(op)
        ?? throw op.Error($"\"{op.Text}\" may stand only in a property");

    public Term FindSlots(Node name) => slots.GetValueOrDefault(name.Text)
        ?? outer?.FindSlots(name)
        ?? throw name.Error($"\"{name.Text}\" is no variable");

    /// <summary>A function and the scope that declares it.</summary>
    public (Node Function, Scope Home) FindFunction(Node name) => Functions.TryGetValue(name.Text, out var function)
        ? (function, this)
        : outer?.FindFunction(name) ?? throw name.Error($"the function \"{name.Text}\" is not declared");
}
