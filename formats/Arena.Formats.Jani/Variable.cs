namespace Arena.Formats.Jani;

/// <summary>A variable, or the location of an automaton.</summary>
/// <param name="Name">Its name in reports and messages.</param>
/// <param name="Slot">Its index in an array of values.</param>
/// <param name="Domain">The values that it may have.</param>
internal sealed record Variable(string Name, int Slot, Domain Domain)
{
    private bool isReadInSteps;

    public bool IsTransient { get; init; }

    /// <summary>Null if it may start with any value.</summary>
    public double[]? InitialValues { get; init; }

    /// <summary>The names of the values, if this is a location.</summary>
    public string[]? Locations { get; init; }

    /// <summary>Whether an assignment to it can matter: it is part of the state, or a step reads it.</summary>
    public bool Matters => !IsTransient || isReadInSteps;

    /// <summary>The values that locations give a transient variable, or the array that it is an element of.</summary>
    public List<LocationValue> LocationValues { get; } = [];

    public Term Read(Moment moment, Node place)
    {
        if (moment == Moment.Declaration || (moment == Moment.Location && IsTransient))
        {
            throw place.Error($"the {(IsTransient ? "transient " : "")}variable {Name} may not be read here");
        }

        if (moment == Moment.State && IsTransient)
        {
            return FromLocations();
        }

        isReadInSteps |= moment == Moment.Step;
        var slot = Slot;
        return new Term(Domain.Kind, values => values[slot])
        {
            Slot = slot,
            Requires = Domain.Kind == Kind.Bool ? [(slot, 1)] : [],
        };
    }

    private Term FromLocations()
    {
        var sources = LocationValues.SelectMany(
            given => given.Parts.Value.Where(part => (part.Slot.Constant ?? Slot) == Slot),
            (given, part) => (given.Slot, given.Location, Target: part.Slot, part.Value, part.Place)).ToArray();

        // It reads the locations, so it is not constant even if their values are.
        var anyVariable = new Term(Kind.Int, _ => 0);
        return Term.Over(Domain.Kind, Evaluate, [anyVariable, .. sources.Select(source => source.Value)]);

        double Evaluate(double[] values)
        {
            var isGiven = false;
            var value = InitialValues![0];
            foreach (var source in sources)
            {
                if (values[source.Slot] != source.Location || source.Target.Evaluate(values) != Slot)
                {
                    continue;
                }

                var given = Domain.Check(source.Value.Evaluate(values), Name, source.Place);
                if (isGiven && (Domain.Kind != Kind.Bool || given != value))
                {
                    throw source.Place.Error($"{Name} is given two values in one state");
                }

                isGiven = true;
                value = given;
            }

            return value;
        }
    }
}

/// <summary>
/// What a transient variable or array holds while the automaton in a slot is in a location. It has a part for each
/// element that is given, and is compiled only if it is read.
/// </summary>
internal sealed record LocationValue(int Slot, int Location, Lazy<Assignment[]> Parts);
