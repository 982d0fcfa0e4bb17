using System.Text.Json;
using static System.FormattableString;

namespace Arena.Formats.Jani;

/// <summary>The values that a type allows.</summary>
internal sealed record Domain(Kind Kind, double Lower, double Upper)
{
    /// <summary>Whether there are few enough values to count them from the lowest.</summary>
    public bool IsCountable => Kind != Kind.Real && Upper - Lower <= uint.MaxValue;

    public static Kind KindOf(Node type)
    {
        var isComplex = type.Json.ValueKind == JsonValueKind.Object;
        if (isComplex && type["kind"].Text != "bounded")
        {
            throw type.Error($"the type \"{type["kind"].Text}\" is not supported");
        }

        return (isComplex ? type["base"] : type).Text switch
        {
            "bool" when !isComplex => Kind.Bool,
            "int" => Kind.Int,
            "real" => Kind.Real,
            var other => throw type.Error($"the type \"{other}\" is not supported"),
        };
    }

    public static Domain Of(Node type, Compiler compiler, Scope scope)
    {
        var kind = KindOf(type);
        var largest = kind == Kind.Int ? Term.LargestInteger : double.MaxValue;
        if (type.Json.ValueKind != JsonValueKind.Object)
        {
            return kind == Kind.Bool ? new(kind, 0, 1) : new(kind, -largest, largest);
        }

        type.Allow("kind", "base", "lower-bound", "upper-bound");
        var lower = Math.Max(Bound("lower-bound") ?? -largest, -largest);
        var upper = Math.Min(Bound("upper-bound") ?? largest, largest);
        var domain = kind == Kind.Int
            ? new Domain(kind, Math.Ceiling(lower), Math.Floor(upper))
            : new Domain(kind, lower, upper);
        return domain.Lower <= domain.Upper
            ? domain
            : throw type.Error(Invariant($"no value lies between the bounds {lower} and {upper}"));

        double? Bound(string key) => type.Find(key) is { } bound ? compiler.Constant(bound, scope, kind) : null;
    }

    /// <summary>A constant expression or an array of them as values of this kind, if all are allowed.</summary>
    public Term Check(Term constant, string name, Node place) => Arrays.Map(constant, name, (element, fullName) =>
        Term.Of(Kind, Check(element.Evaluate([]), fullName, place)) with { Magnitude = element.Magnitude });

    /// <summary>Returns the value if it is allowed.</summary>
    public double Check(double value, string name, Node place)
    {
        if (!(value >= Lower && value <= Upper))
        {
            throw place.Error(Invariant($"{name} would be {value}, outside its bounds {Lower} to {Upper}"));
        }

        return Kind == Kind.Real || double.IsInteger(value)
            ? value
            : throw place.Error(Invariant($"{name} would be {value}, but it is an integer"));
    }
}
