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

    /// <summary>The elements that are no arrays, at whatever depth; for a single value, itself.</summary>
    public static IEnumerable<Term> Flatten(Term term) => term.Elements?.SelectMany(Flatten) ?? [term];

    /// <summary>Whether two arrays have the same length, and equal elements.</summary>
    public static Term Equal(Term left, Term right, Node place)
    {
        var lefts = ElementsOf(left, place);
        var rights = ElementsOf(right, place);
        Term[] parts = [.. lefts.Zip(rights, (first, second) => Operators.Binary("=", first, second, place))];
        return lefts.Length == rights.Length ? Term.Over(Kind.Bool, Evaluate, parts) : Term.Of(Kind.Bool, 0);

        double Evaluate(double[] values) => Array.TrueForAll(parts, part => part.Evaluate(values) != 0) ? 1 : 0;
    }

    /// <summary>One array or the other, element by element.</summary>
    public static Term Conditional(Term condition, Term then, Term otherwise, Node place)
    {
        var thens = ElementsOf(then, place);
        var others = ElementsOf(otherwise, place);
        if (condition.Constant is { } truth)
        {
            return truth != 0 ? then : otherwise;
        }

        RequireOneLength(thens, others, place);
        return Term.ArrayOf([.. thens.Zip(others, (x, y) => Operators.Conditional(condition, x, y, place))]);
    }

    /// <summary>The element at one index for each dimension, or the array at fewer.</summary>
    public static Term Access(Term array, Term[] indices, Node place)
    {
        if (indices.Length == 0)
        {
            return array;
        }

        var outermost = ElementsOf(array, place);
        if (indices[0].Constant is { } known && IsIndex(known, outermost))
        {
            return Access(outermost[(int)known], indices[1..], place);
        }

        var sample = indices.Aggregate(array, (term, _) => ElementsOf(term, place)[0]);
        if (sample.Elements is not null)
        {
            var rows = Candidates(array, indices, place).Select(row => ElementsOf(row, place)).ToList();
            rows.ForEach(row => RequireOneLength(rows[0], row, place));
            return Term.ArrayOf(
                [.. rows[0].Select((_, k) => Access(array, [.. indices, Term.Of(Kind.Int, k)], place))]);
        }

        return Term.Over(sample.Kind, Evaluate, [array, .. indices]);

        double Evaluate(double[] values)
        {
            var term = array;
            foreach (var index in indices)
            {
                var elements = ElementsOf(term, place);
                var position = index.Evaluate(values);
                term = IsIndex(position, elements)
                    ? elements[(int)position]
                    : throw place.Error(Invariant($"the index {position} is not one of 0 to {elements.Length - 1}"));
            }

            return term.Like(sample.Kind, place).Evaluate(values);
        }
    }

    /// <summary>All that the indices could pick.</summary>
    private static IEnumerable<Term> Candidates(Term array, Term[] indices, Node place) => indices.Aggregate(
        Enumerable.Repeat(array, 1),
        (terms, index) => terms.Select(term => ElementsOf(term, place)).SelectMany(elements =>
            index.Constant is { } known && IsIndex(known, elements) ? [elements[(int)known]] : elements));

    private static bool IsIndex(double position, Term[] elements) =>
        position >= 0 && position < elements.Length && double.IsInteger(position);

    private static void RequireOneLength(Term[] one, Term[] other, Node place)
    {
        if (one.Length != other.Length)
        {
            throw place.Error(Invariant(
                $"the array has {one.Length} or {other.Length} elements, but its length must not depend on the state"));
        }
    }

    private static Term[] ElementsOf(Term term, Node place) =>
        term.Elements ?? throw place.Error("expected an array, but found a single value");
}
