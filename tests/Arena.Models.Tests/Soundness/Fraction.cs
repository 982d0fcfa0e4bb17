using System.Numerics;

namespace Arena.Models.Tests;

/// <summary>Exact arithmetic that shares no code with the solver's.</summary>
internal sealed record Fraction(BigInteger Above, BigInteger Below) : IComparable<Fraction>
{
    public static implicit operator Fraction(double value)
    {
        var below = BigInteger.One;
        while (!double.IsInteger(value))
        {
            value *= 2;
            below *= 2;
        }

        return new(new(value), below);
    }

    public static Fraction operator +(Fraction a, Fraction b) =>
        Reduced((a.Above * b.Below) + (b.Above * a.Below), a.Below * b.Below);

    public static Fraction operator -(Fraction a, Fraction b) => a + new Fraction(-b.Above, b.Below);

    public static Fraction operator *(Fraction a, Fraction b) => Reduced(a.Above * b.Above, a.Below * b.Below);

    public static Fraction operator /(Fraction a, Fraction b) => Reduced(a.Above * b.Below, a.Below * b.Above);

    public int CompareTo(Fraction? other) => (this - other!).Above.Sign;

    public double ToDouble() =>
        Above.IsZero ? 0 : Above.Sign * Math.Exp(BigInteger.Log(BigInteger.Abs(Above)) - BigInteger.Log(Below));

    private static Fraction Reduced(BigInteger above, BigInteger below)
    {
        var common = BigInteger.GreatestCommonDivisor(above, below) * below.Sign;
        return new(above / common, below / common);
    }
}
