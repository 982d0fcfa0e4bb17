using System.Text.Json;
using static System.FormattableString;

namespace Arena.Formats.Jani;

/// <summary>The extension "arrays". An array's length is fixed, so it is compiled to a term for each element.</summary>
internal static class Arrays
{
    public static bool IsArrayType(Node type) =>
        type.Json.ValueKind == JsonValueKind.Object && type["kind"].Text == "array";

    /// <summary>The type of the elements, at whatever depth; for another type, itself.</summary>
    public static Node ElementType(Node type) => IsArrayType(type) ? ElementType(type["base"]) : type;

    /// <summary>Checks that a term has a type's dimensions and kind.</summary>
    public static Term OfType(Term term, Node type, Node place)
    {
        if (!IsArrayType(type))
        {
            return term.Like(Domain.KindOf(type), place);
        }

        Array.ForEach(ElementsOf(term, place), element => OfType(element, type["base"], place));
        return term;
    }

    /// <summary>Replaces each element that is no array. The function also gets its name, such as a[1][0].</summary>
    public static Term Map(Term term, string name, Func<Term, string, Term> replace) => term.Elements is { } elements
        ? Term.ArrayOf([.. elements.Select((element, k) => Map(element, Invariant($"{name}[{k}]"), replace))])
        : replace(term, name);

    /// <summary>The elements of a target, each with its element of the value.</summary>
    public static IEnumerable<(Term Target, Term Value)> Zip(Term target, Term value, Node place)
    {
        if (target.Elements is not { } targets)
        {
            return [(target, value.Like(target.Kind, place))];
        }

        var values = ElementsOf(value, place);
        return values.Length == targets.Length
            ? targets.Zip(values).SelectMany(pair => Zip(pair.First, pair.Second, place))
            : throw place.Error(Invariant($"an array of length {targets.Length} is given {values.Length} elements"));
    }

    /// <summary>The element at one index for each dimension, or the array at fewer.</summary>
    public static Term Access(Term array, Term[] indices, Node place)
    {
        var sample = indices.Aggregate(array, (term, _) => ElementsOf(term, place)[0]);
        if (sample.Elements is { } inner)
        {
            return Term.ArrayOf([.. inner.Select((_, k) => Access(array, [.. indices, Term.Of(Kind.Int, k)], place))]);
        }

        return Term.Over(sample.Kind, Evaluate, [array, .. indices]);

        double Evaluate(double[] values)
        {
            var term = array;
            foreach (var index in indices)
            {
                var elements = ElementsOf(term, place);
                var position = index.Evaluate(values);
                term = position >= 0 && position < elements.Length && double.IsInteger(position)
                    ? elements[(int)position]
                    : throw place.Error(Invariant($"the index {position} is not one of 0 to {elements.Length - 1}"));
            }

            return term.Like(sample.Kind, place).Evaluate(values);
        }
    }

    private static Term[] ElementsOf(Term term, Node place) =>
        term.Elements ?? throw place.Error("expected an array, but found a single value");
}
