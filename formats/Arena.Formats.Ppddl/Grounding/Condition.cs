namespace Arena.Formats.Ppddl;

/// <summary>
/// A conjunction or disjunction over a state's bits. A literal is a bit's number, or its complement (~) if the bit must
/// be clear.
/// </summary>
internal sealed class Condition(bool all, int[] literals, Condition[] parts)
{
    public static Condition True { get; } = new(all: true, [], []);

    public static Condition False { get; } = new(all: false, [], []);

    /// <summary>
    /// What is true of every state in which this holds: some bits are set, and so their words are not 0. One test of a
    /// word rules out many atoms.
    /// </summary>
    public Requirement[] Requirements => !all ? [] :
    [
        .. literals.Where(literal => literal >= 0)
            .SelectMany(bit => new Requirement[]
            {
                new(bit / Bits.PerWord, ulong.MaxValue, Value: 0, IsEqual: false),
                new(bit / Bits.PerWord, 1UL << bit, Value: 0, IsEqual: false),
            })
            .Distinct(),
    ];

    private bool All => all;

    private int[] Literals => literals;

    private Condition[] Parts => parts;

    public static Condition Of(bool truth) => truth ? True : False;

    /// <summary>Joins conditions, and stops asking for more once one decides the result.</summary>
    public static Condition Join(bool all, IEnumerable<Condition> conditions)
    {
        var literals = new List<int>();
        var parts = new List<Condition>();
        foreach (var condition in conditions)
        {
            if (condition == Of(!all))
            {
                return condition;
            }

            if (condition.All == all || condition.Literals.Length + condition.Parts.Length == 1)
            {
                literals.AddRange(condition.Literals);
                parts.AddRange(condition.Parts);
            }
            else
            {
                parts.Add(condition);
            }
        }

        return literals.Count + parts.Count == 0 ? Of(all) : new(all, [.. literals], [.. parts]);
    }

    public bool Holds(ReadOnlySpan<ulong> state)
    {
        foreach (var literal in literals)
        {
            var holds = literal >= 0 ? Bits.Has(state, literal) : !Bits.Has(state, ~literal);
            if (holds != all)
            {
                return holds;
            }
        }

        foreach (var part in parts)
        {
            if (part.Holds(state) != all)
            {
                return !all;
            }
        }

        return all;
    }
}
