namespace Arena.Formats.Ppddl;

/// <summary>Knows which ground atoms can change, and gives each of those a bit of the state.</summary>
internal sealed class Facts
{
    private readonly PlanningProblem problem;
    private readonly Binder binder;
    private readonly AtomTable atoms;
    private readonly HashSet<int> initial = [];
    private readonly Dictionary<int, double> values = [];
    private readonly Dictionary<int, int> bits = [];

    /// <summary>The atoms that some ground effect can turn from their initial truth.</summary>
    private readonly HashSet<int> changing = [];

    private bool narrowed;

    public Facts(PlanningProblem problem, Binder binder)
    {
        this.problem = problem;
        this.binder = binder;
        atoms = new(problem.Vocabulary.Symbols);
        initial.UnionWith(problem.Facts.Select(fact => atoms.Add(fact, [])));
        foreach (var (source, function, value) in problem.Values)
        {
            var number = atoms.Add(function, []);
            if (!values.TryAdd(number, value) && values[number] != value)
            {
                throw source.Error($"({Name(function)}) is given two different values.");
            }
        }
    }

    /// <summary>The atom of each bit.</summary>
    public List<string> Names { get; } = [];

    /// <summary>Forgets the bits. From now on, an atom that no effect so far could change is a constant.</summary>
    public void Narrow()
    {
        narrowed = true;
        bits.Clear();
        Names.Clear();
    }

    /// <summary>The truth of an atom that never changes, or null.</summary>
    public bool? Constant(Atom atom)
    {
        var number = atoms.Find(atom, binder.Binding);
        var changes = narrowed ? changing.Contains(number) : problem.Fluents.Contains(atom.Symbol);
        return changes ? null : initial.Contains(number);
    }

    public void Note(Change change)
    {
        var number = atoms.Add(change.Atom, binder.Binding);
        if (initial.Contains(number) != change.Adds)
        {
            changing.Add(number);
        }

        if (changing.Count > Limits.MaxAtoms)
        {
            throw binder.TooMany(Limits.MaxAtoms, "atoms that change");
        }
    }

    public int Bit(Atom atom)
    {
        // The bits of the first pass are never used.
        if (!narrowed)
        {
            return 0;
        }

        var number = atoms.Find(atom, binder.Binding);
        if (bits.TryAdd(number, Names.Count))
        {
            Names.Add($"({Name(atom)})");
        }

        return bits[number];
    }

    /// <summary>A function's value, or NaN if it has none.</summary>
    public double Value(Atom function) => values.GetValueOrDefault(atoms.Find(function, binder.Binding), double.NaN);

    public ulong[] Start()
    {
        var state = new ulong[(Names.Count / Bits.PerWord) + 1];
        foreach (var (_, bit) in bits.Where(pair => initial.Contains(pair.Key)))
        {
            Bits.Set(state, bit);
        }

        return state;
    }

    public string Name(string head, IEnumerable<int> terms)
    {
        var objects = terms.Select(term => problem.Vocabulary.Objects[AtomTable.ObjectOf(term, binder.Binding)]);
        return string.Join(' ', objects.Prepend(head));
    }

    private string Name(Atom atom) => Name(atom.Symbol.Name, atom.Terms);
}
