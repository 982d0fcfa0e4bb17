using System.Globalization;

namespace Arena.Tools.Searching;

/// <summary>The round numbers between two bounds, and the bounds themselves.</summary>
internal sealed class Ladder
{
    /// <summary>A ladder from 0 has its first rung at this share of its top.</summary>
    private const decimal LeastShare = 0.001m;

    /// <summary>The first digits of a number, from the roundest. They are about evenly spaced in logarithm.</summary>
    private static readonly decimal[] Digits = [1, 5, 2, 3, 7, 1.5m];

    public Ladder(decimal low, decimal high)
    {
        var first = low > 0 ? low : high * LeastShare;
        var round =
            from exponent in Enumerable.Range(-12, 25)
            from digit in Digits
            select digit * (decimal)Math.Pow(10, exponent);
        Rungs = [.. round.Where(rung => rung >= first && rung <= high).Append(low).Append(high).Distinct().Order()];
    }

    /// <summary>In rising order.</summary>
    public decimal[] Rungs { get; }

    public static string Text(decimal number) => number.ToString("0.##################", CultureInfo.InvariantCulture);

    /// <summary>0 for a power of ten, 1 for 2 or 5 times one, and 2 for any other number.</summary>
    public static int Roughness(decimal number) => Text(number).Replace(".", "").Trim('0') switch
    {
        "" or "1" => 0,
        "2" or "5" => 1,
        _ => 2,
    };

    public decimal Draw(RandomSource random) => Rungs[random.Next(Rungs.Length)];

    /// <summary>A rung up to half a decade from a number.</summary>
    public decimal Near(decimal number, RandomSource random)
    {
        var step = (1 + random.Next(Digits.Length / 2)) * (random.Next(2) == 0 ? 1 : -1);
        return Rungs[Math.Clamp(Rungs.Count(rung => rung < number) + step, 0, Rungs.Length - 1)];
    }

    /// <summary>The nearest rung of at most this roughness; the number itself if there is none.</summary>
    public decimal Rounded(decimal number, int roughness) => Roughness(number) <= roughness ? number : Rungs
        .Where(rung => rung > 0 && Roughness(rung) <= roughness).DefaultIfEmpty(number)
        .MinBy(rung => Math.Max(rung / number, number / rung));
}
