using System.Runtime.CompilerServices;

namespace Arena.Models.Solving;

/// <summary>
/// A number of about 32 digits, as the sum of two doubles. Joldes, Muller and Popescu (2017), "Tight and Rigorous Error
/// Bounds for Basic Building Blocks of Double-Word Arithmetic", https://doi.org/10.1145/3121432.
/// </summary>
/// <param name="Rounded">The nearest double.</param>
/// <param name="Rest">What that leaves out.</param>
internal readonly record struct DoubleDouble(double Rounded, double Rest) : IReal<DoubleDouble>
{
    public static double Precision => 2e-31;

    public int Sign => Rounded > 0 ? 1 : Rounded < 0 ? -1 : 0;

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        var high = Sum(a.Rounded, b.Rounded);
        var low = Sum(a.Rest, b.Rest);
        var first = OrderedSum(high.Rounded, high.Rest + low.Rounded);
        return OrderedSum(first.Rounded, first.Rest + low.Rest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + new DoubleDouble(-b.Rounded, -b.Rest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        var product = a.Rounded * b.Rounded;
        var error = Math.FusedMultiplyAdd(a.Rounded, b.Rounded, -product);
        return OrderedSum(product, error + ((a.Rounded * b.Rest) + (a.Rest * b.Rounded)));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        var quotient = a.Rounded / b.Rounded;
        return OrderedSum(quotient, (a - (b * quotient)).Rounded / b.Rounded);
    }

    /// <summary>The exact sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Sum(double a, double b)
    {
        var sum = a + b;
        var ofB = sum - a;
        return new(sum, (a - (sum - ofB)) + (b - ofB));
    }

    /// <summary>The exact sum, where the first term is the larger.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble OrderedSum(double a, double b)
    {
        var sum = a + b;
        return new(sum, b - (sum - a));
    }
}
