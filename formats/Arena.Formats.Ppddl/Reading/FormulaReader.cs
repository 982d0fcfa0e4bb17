namespace Arena.Formats.Ppddl;

/// <summary>Reads conditions, and keeps track of the variables in scope.</summary>
internal sealed class FormulaReader(PlanningProblem problem)
{
    private readonly List<Variable> scope = [];

    /// <summary>Brings variables into scope until <see cref="Leave"/>.</summary>
    public Variable[] Enter(IEnumerable<Node> list)
    {
        var first = scope.Count;
        var names = new HashSet<string>();
        foreach (var (item, types) in Vocabulary.TypedList(list))
        {
            if (!item.Name().StartsWith('?') || !names.Add(item.Name()))
            {
                throw item.Unexpected("a new variable, which begins with '?'");
            }

            scope.Add(new Variable(item.Name(), scope.Count, problem.Vocabulary.ObjectsOf(types)));
        }

        problem.Slots = Math.Max(problem.Slots, scope.Count);
        return [.. scope.Skip(first)];
    }

    public void Leave(Variable[] variables) => scope.RemoveRange(scope.Count - variables.Length, variables.Length);

    public Formula Read(Node node)
    {
        if (node.IsEmpty)
        {
            return new Junction(All: true, []);
        }

        switch (node.Word is null ? node.Head : null)
        {
            case "and" or "or":
                return new Junction(node.Head == "and", [.. node.Tail.Select(Read)]);
            case "not":
                node.Expect(1, "(not CONDITION)");
                return new Negation(Read(node.Items[1]));
            case "imply":
                node.Expect(2, "(imply CONDITION CONDITION)");
                return new Junction(All: false, [new Negation(Read(node.Items[1])), Read(node.Items[2])]);
            case "forall" or "exists":
                node.Expect(2, $"({node.Head} (VARIABLES) CONDITION)");
                var variables = Enter(node.Items[1].List());
                var body = Read(node.Items[2]);
                Leave(variables);
                return new Quantified(node.Head == "forall", variables, body);
            case "=" when node.Tail.All(term => term.Word is not null):
                node.Expect(2, "(= TERM TERM)");
                return new Equality(Term(node.Items[1]), Term(node.Items[2]));
            case "=" or "<" or ">" or "<=" or ">=":
                throw node.Error($"{node} compares numbers, which is not supported. Use predicates for them.");
            default:
                return Predicate(node);
        }
    }

    public Atom Predicate(Node node) => Apply(node, problem.Vocabulary.Predicates, ":predicates");

    public Atom Function(Node node) => Apply(node, problem.Vocabulary.Functions, ":functions");

    private Atom Apply(Node node, Dictionary<string, Symbol> symbols, string section)
    {
        if (!symbols.TryGetValue(node.Head, out var symbol))
        {
            throw node.Error($"{node} is not declared in {section}, and is no keyword that can stand here.");
        }

        int[] terms = [.. node.Tail.Select(Term)];
        return terms.Length == symbol.Arity
            ? new Atom(symbol, terms)
            : throw node.Error($"{node} has {terms.Length} arguments, but is declared with {symbol.Arity}.");
    }

    private int Term(Node node)
    {
        if (!node.Name().StartsWith('?'))
        {
            return problem.Vocabulary.ObjectNumber(node);
        }

        var slot = scope.FindLastIndex(variable => variable.Name == node.Word);
        return slot >= 0 ? ~slot : throw node.Error($"the variable {node} is no parameter, and is not quantified.");
    }
}
