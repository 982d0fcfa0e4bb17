using static System.FormattableString;

namespace Arena.Formats.Jani;

/// <summary>The types and meanings of JANI's operators.</summary>
internal static class Operators
{
    /// <summary>A sum below this share of its terms' sizes is only their rounding, as in 1 - 0.7 - 0.3.</summary>
    private const double Rounding = 2.3e-16;

    /// <summary>A guard keeps so many of the values that it requires. More would seldom rule it out sooner.</summary>
    private const int MaxRequired = 16;

    public static bool IsUnary(string op) => op is "¬" or "floor" or "ceil" or "abs" or "sgn" or "trc";

    public static bool IsBinary(string op) =>
        op is "∧" or "∨" or "⇒" or "=" or "≠" or "<" or "≤" or ">" or "≥"
            or "+" or "-" or "*" or "/" or "%" or "pow" or "log" or "min" or "max";

    public static Term Unary(string op, Term operand, Node place)
    {
        var x = (op == "¬" ? operand.AsBool(place) : operand.AsNumber(place)).Evaluate;
        (int, double)[] whenNegated = operand.Slot is { } slot ? [(slot, 0)] : [];
        return op switch
        {
            "¬" => Term.Over(Kind.Bool, v => 1 - x(v), operand) with { Requires = whenNegated },
            "floor" => Term.Over(Kind.Int, v => Math.Floor(x(v)), operand),
            "ceil" => Term.Over(Kind.Int, v => Math.Ceiling(x(v)), operand),
            "trc" => Term.Over(Kind.Int, v => Math.Truncate(x(v)), operand),
            "sgn" => Term.Over(Kind.Int, v => Math.Sign(x(v)), operand),
            _ => Term.Over(operand.Kind, v => Math.Abs(x(v)), operand),
        };
    }

    public static Term Binary(string op, Term left, Term right, Node place) => op switch
    {
        "∧" or "∨" or "⇒" => Logic(op, left.AsBool(place), right.AsBool(place)),
        "=" when left.Elements is not null => Arrays.Equal(left, right, place),
        "≠" when left.Elements is not null => Unary("¬", Arrays.Equal(left, right, place), place),
        "=" or "≠" => Comparison(op, left.Like(left.Kind, place), right.Like(left.Kind, place)),
        "<" or "≤" or ">" or "≥" => Comparison(op, left.AsNumber(place), right.AsNumber(place)),
        _ => Arithmetic(op, left.AsNumber(place), right.AsNumber(place), place),
    };

    public static Term Conditional(Term condition, Term then, Term otherwise, Node place)
    {
        var test = condition.AsBool(place).Evaluate;
        if (then.Elements is not null)
        {
            return Arrays.Conditional(condition, then, otherwise, place);
        }

        var x = then.Like(then.Kind, place).Evaluate;
        var y = otherwise.Like(then.Kind, place).Evaluate;
        return Term.Over(Wider(then, otherwise), v => test(v) != 0 ? x(v) : y(v), condition, then, otherwise);
    }

    private static Kind Wider(Term left, Term right) => left.Kind == right.Kind ? left.Kind : Kind.Real;

    private static Term Logic(string op, Term left, Term right)
    {
        var x = left.Evaluate;
        var y = right.Evaluate;
        Func<double[], double> evaluate = op switch
        {
            "∧" => v => x(v) != 0 ? y(v) : 0,
            "∨" => v => x(v) != 0 ? 1 : y(v),
            _ => v => x(v) != 0 ? y(v) : 1,
        };
        var term = Term.Over(Kind.Bool, evaluate, left, right);
        return op == "∧" ? term with { Requires = [.. left.Requires.Union(right.Requires).Take(MaxRequired)] } : term;
    }

    private static Term Comparison(string op, Term left, Term right)
    {
        if (op == "=" && left.Slot is { } slot && right.Constant is { } value)
        {
            return Term.Over(Kind.Bool, v => v[slot] == value ? 1 : 0, left, right) with { Requires = [(slot, value)] };
        }

        var x = left.Evaluate;
        var y = right.Evaluate;
        Func<double[], double> evaluate = op switch
        {
            "=" => v => x(v) == y(v) ? 1 : 0,
            "≠" => v => x(v) != y(v) ? 1 : 0,
            "<" => v => x(v) < y(v) ? 1 : 0,
            "≤" => v => x(v) <= y(v) ? 1 : 0,
            ">" => v => x(v) > y(v) ? 1 : 0,
            _ => v => x(v) >= y(v) ? 1 : 0,
        };
        return Term.Over(Kind.Bool, evaluate, left, right);
    }

    private static Term Arithmetic(string op, Term left, Term right, Node place)
    {
        var x = left.Evaluate;
        var y = right.Evaluate;
        var kind = op is "/" or "log" or "pow" ? Kind.Real : Wider(left, right);
        var largest = kind == Kind.Int ? Term.LargestInteger : double.MaxValue;
        var sizeOfX = left.Magnitude;
        var sizeOfY = right.Magnitude;
        Func<double[], double> evaluate = op switch
        {
            "+" when kind == Kind.Real => v => Sum(x(v), y(v), v),
            "-" when kind == Kind.Real => v => Sum(x(v), -y(v), v),
            "+" => v => Checked(x(v) + y(v)),
            "-" => v => Checked(x(v) - y(v)),
            "*" => v => Checked(x(v) * y(v)),
            "/" => v => Checked(x(v) / y(v)),
            "%" => v => Modulo(x(v), y(v), place),
            "pow" => v => Checked(Math.Pow(x(v), y(v))),
            "log" => v => Checked(Logarithm(x(v), y(v))),
            "min" => v => Math.Min(x(v), y(v)),
            _ => v => Math.Max(x(v), y(v)),
        };
        var term = Term.Over(kind, evaluate, left, right);
        return (op, kind) switch
        {
            ("+" or "-", Kind.Real) => WithMagnitude(term, v => sizeOfX(v) + sizeOfY(v)),
            ("*", Kind.Real) => WithMagnitude(term, v => (sizeOfX(v) * Math.Abs(y(v))) + (sizeOfY(v) * Math.Abs(x(v)))),
            ("/", _) => WithMagnitude(term, v => 2 * sizeOfX(v) / Math.Abs(y(v))),
            _ => term,
        };

        double Sum(double first, double second, double[] values)
        {
            var sum = Checked(first + second);
            var cancels = Math.Abs(sum) < Math.Abs(first) / 2;
            return cancels && Math.Abs(sum) <= Rounding * (sizeOfX(values) + sizeOfY(values)) ? 0 : sum;
        }

        double Checked(double result) => Math.Abs(result) <= largest
            ? result
            : throw place.Error(Invariant($"\"{op}\" gives {result}, which is undefined or too large to be exact"));
    }

    private static Term WithMagnitude(Term term, Func<double[], double> magnitude)
    {
        if (term.Constant is null)
        {
            return term with { Magnitude = magnitude };
        }

        var known = magnitude([]);
        return term with { Magnitude = _ => known };
    }

    /// <summary>Exact for a whole power, so that floor(log(1000, 10)) is 3.</summary>
    private static double Logarithm(double number, double radix)
    {
        var logarithm = Math.Log(number, radix);
        var whole = Math.Round(logarithm);
        return Math.Pow(radix, whole) == number ? whole : logarithm;
    }

    private static double Modulo(double dividend, double divisor, Node place)
    {
        if (divisor <= 0 || Math.Abs(dividend) > Term.LargestInteger)
        {
            throw place.Error(Invariant($"{dividend} % {divisor} needs a positive divisor and a dividend below 2^53"));
        }

        var remainder = dividend % divisor;
        return remainder < 0 ? remainder + divisor : remainder;
    }
}
