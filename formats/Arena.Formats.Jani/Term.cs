namespace Arena.Formats.Jani;

internal enum Kind
{
    Bool,
    Int,
    Real,
}

/// <summary>A compiled expression: a function of the variables' values, in which true is 1 and false is 0.</summary>
internal sealed record Term(Kind Kind, Func<double[], double> Evaluate)
{
    /// <summary>A double holds every integer up to this one, 2^53 - 1.</summary>
    public const double LargestInteger = 9_007_199_254_740_991;

    /// <summary>The value, if it is the same in all states.</summary>
    public double? Constant { get; private init; }

    /// <summary>The slot that it reads, if it is just a variable.</summary>
    public int? Slot { get; init; }

    /// <summary>Values that slots must have for it to be true, which rule out most edges without a call.</summary>
    public (int Slot, double Value)[] Requires { get; init; } = [];

    /// <summary>The most operators that one evaluation applies.</summary>
    public long Size { get; private init; } = 1;

    public int Depth { get; private init; } = 1;

    /// <summary>The elements, if it is an array. Only they can be evaluated then.</summary>
    public Term[]? Elements { get; private init; }

    /// <summary>
    /// The sum of the sizes of the numbers that it was computed from, which bounds its rounding error.
    /// </summary>
    public Func<double[], double> Magnitude
    {
        get => field ?? (values => Math.Abs(Evaluate(values)));
        init;
    }

    public static Term ArrayOf(Term[] elements) => new(elements[0].Kind, _ => double.NaN)
    {
        Elements = elements,
        Size = elements.Max(element => element.Size),
        Depth = 1 + elements.Max(element => element.Depth),
    };

    public static Term Of(Kind kind, double value) => new(kind, _ => value) { Constant = value };

    /// <summary>A function of other terms, computed now if they are all constant.</summary>
    public static Term Over(Kind kind, Func<double[], double> evaluate, params Term[] operands)
    {
        var term = new Term(kind, evaluate)
        {
            Size = 1 + operands.Sum(operand => operand.Size),
            Depth = 1 + operands.Max(operand => operand.Depth),
        };
        try
        {
            return operands.All(operand => operand.Constant is not null) ? Of(kind, evaluate([])) : term;
        }
        catch (JaniException)
        {
            // A division by zero is no fault in a branch that is never taken.
            return term;
        }
    }

    public Term AsBool(Node place) =>
        Kind == Kind.Bool ? AsSingle(place) : throw place.Error("expected a Boolean, but found a number");

    public Term AsNumber(Node place) =>
        Kind != Kind.Bool ? AsSingle(place) : throw place.Error("expected a number, but found a Boolean");

    /// <summary>Checks that both this and the other kind are Boolean, or both numeric.</summary>
    public Term Like(Kind other, Node place) => other == Kind.Bool ? AsBool(place) : AsNumber(place);

    private Term AsSingle(Node place) =>
        Elements is null ? this : throw place.Error("expected a single value, but found an array");
}
