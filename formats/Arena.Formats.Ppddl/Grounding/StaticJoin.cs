namespace Arena.Formats.Ppddl;

/// <summary>
/// Narrows the objects that are tried for some variables to those that the facts which never change allow.
/// </summary>
internal sealed class StaticJoin
{
    private readonly Variable[] variables;

    /// <summary>For each variable, an index of each needed atom that names it.</summary>
    private readonly Index[][] indexes;

    /// <summary>A binding is of use only where the formula has the given truth.</summary>
    public StaticJoin(PlanningProblem problem, Variable[] variables, Formula formula, bool truth)
    {
        this.variables = variables;
        var needed = Needed(formula, truth).Where(atom => !problem.Fluents.Contains(atom.Symbol)).ToList();
        indexes = [.. variables.Select((variable, depth) => needed
            .Where(atom => atom.Terms.Contains(~variable.Slot))
            .Select(atom => new Index(atom, variables[depth..], problem.Facts))
            .ToArray())];
    }

    /// <summary>The objects for a variable, in their usual order, once those before it are bound.</summary>
    public IReadOnlyList<int> Candidates(int depth, int[] binding)
    {
        IReadOnlyList<int> fewest = variables[depth].Objects;
        foreach (var index in indexes[depth])
        {
            var allowed = index.Allowed(binding);
            fewest = allowed.Count < fewest.Count ? allowed : fewest;
        }

        return fewest;
    }

    /// <summary>Atoms that hold wherever a formula has the given truth.</summary>
    private static IEnumerable<Atom> Needed(Formula formula, bool truth) => formula switch
    {
        Atom atom when truth => [atom],
        Negation negation => Needed(negation.Body, !truth),
        Junction junction when junction.All == truth => junction.Parts.SelectMany(part => Needed(part, truth)),
        _ => [],
    };

    /// <summary>What an atom's facts allow for the first unbound variable, by the terms that are bound.</summary>
    private sealed class Index
    {
        private static readonly Symbol Root = new("", 0, 0);

        private readonly AtomTable keys = new(symbols: 1);
        private readonly Dictionary<int, List<int>> objects;
        private readonly Atom key;

        public Index(Atom atom, Variable[] unbound, List<Atom> facts)
        {
            var bound = Enumerable.Range(0, atom.Terms.Length)
                .Where(place => !unbound.Any(variable => atom.Terms[place] == ~variable.Slot)).ToArray();
            Atom KeyOf(Atom whole) => new(Root, Array.ConvertAll(bound, place => whole.Terms[place]));
            key = KeyOf(atom);
            var own = Array.IndexOf(atom.Terms, ~unbound[0].Slot);
            var byObject = facts.Where(fact => fact.Symbol == atom.Symbol).ToLookup(fact => fact.Terms[own]);
            objects = unbound[0].Objects.SelectMany(item => byObject[item])
                .GroupBy(fact => keys.Add(KeyOf(fact), []), fact => fact.Terms[own])
                .ToDictionary(group => group.Key, group => group.Distinct().ToList());
        }

        public List<int> Allowed(int[] binding) => objects.GetValueOrDefault(keys.Find(key, binding)) ?? [];
    }
}
