using System.Numerics;

namespace Arena.Models.Solving;

/// <summary>An exact fraction in lowest terms. Fractions grow as they are used, so their work is limited.</summary>
internal readonly struct Rational : IReal<Rational>
{
    /// <summary>What an operation on small fractions costs, in products of machine words.</summary>
    private const long Overhead = 60;

    private const int SignificandBits = 52;

    [ThreadStatic]
    private static long workLeft;

    private readonly BigInteger numerator;

    /// <summary>Stored less 1, so that the default value is 0/1.</summary>
    private readonly BigInteger denominatorLessOne;

    private Rational(BigInteger numerator, BigInteger denominator)
    {
        var words = (numerator.GetBitLength() + denominator.GetBitLength()) / 128;
        workLeft -= Overhead + (words * words);
        if (workLeft < 0)
        {
            throw new WorkExhaustedException();
        }

        var common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        this.numerator = numerator / common;
        denominatorLessOne = (denominator / common) - 1;
    }

    public static double Precision => 0;

    public int Sign => numerator.Sign;

    public double Rounded
    {
        get
        {
            if (numerator.IsZero)
            {
                return 0;
            }

            var shift = (int)(Denominator.GetBitLength() - numerator.GetBitLength()) + 62;
            var scaled = shift >= 0 ? (numerator << shift) / Denominator : numerator / (Denominator << -shift);
            return Math.ScaleB((double)(Int128)scaled, -shift);
        }
    }

    private BigInteger Denominator => denominatorLessOne + 1;

    public static implicit operator Rational(double value)
    {
        if (value == 0)
        {
            return default;
        }

        var exponent = Math.ILogB(value) - SignificandBits;
        var whole = new BigInteger(Math.ScaleB(value, -exponent));
        return exponent >= 0 ? new(whole << exponent, 1) : new(whole, BigInteger.One << -exponent);
    }

    public static Rational operator +(Rational a, Rational b) =>
        new((a.numerator * b.Denominator) + (b.numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) =>
        new((a.numerator * b.Denominator) - (b.numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator *(Rational a, Rational b) =>
        new(a.numerator * b.numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) =>
        new(a.numerator * b.Denominator, a.Denominator * b.numerator);

    /// <summary>
    /// Computes with fractions, or returns the default if that takes more than so many products of words. Work is
    /// counted and not timed, so that every machine gives the same answer.
    /// </summary>
    public static T? Within<T>(long work, Func<T> compute)
    {
        var outer = workLeft;
        workLeft = work;
        try
        {
            return compute();
        }
        catch (WorkExhaustedException)
        {
            return default;
        }
        finally
        {
            workLeft = outer;
        }
    }

    private sealed class WorkExhaustedException : Exception;
}
