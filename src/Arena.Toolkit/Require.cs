using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Arena.Toolkit;

/// <summary>Guards for numbers. Unlike those of <see cref="ArgumentOutOfRangeException"/>, all refuse NaN.</summary>
internal static class Require
{
    public static void Probability(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value is >= 0 and <= 1, value, name, "from 0 to 1");

    public static void Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value > 0 && double.IsFinite(value), value, name, "finite and above 0");

    public static void Nonnegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value >= 0 && double.IsFinite(value), value, name, "finite and at least 0");

    public static void Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(double.IsFinite(value), value, name, "finite");

    private static void That(bool holds, double value, string name, string range)
    {
        if (!holds)
        {
            throw new ArgumentOutOfRangeException(name, Invariant($"{name} is {value}, but must be {range}."));
        }
    }
}
