using Arena.Models.Text;
using static System.FormattableString;

namespace Arena.Models.Files;

/// <summary>
/// The rule for a file's probabilities that do not sum to 1. A sum near to 1 is taken as rounded, with one warning for
/// the file, and the reader divides by it. Any other sum is a fault.
/// </summary>
internal sealed class Renormaliser(IWarnings warnings)
{
    /// <summary>A sum this near to 1 is off only by the arithmetic, and needs no warning.</summary>
    private const double ArithmeticError = 1e-9;

    /// <summary>Just over a hundredth, so that thirds written as 0.33 pass.</summary>
    private const double RoundingError = 0.0101;

    /// <summary>A few roundings of a number near 1 come to at most this.</summary>
    private const double MaxLeftover = 4.5e-16;

    /// <summary>The last bit of a probability of a thousandth or more is worth at least 2 to the minus this.</summary>
    private const int LeftoverBits = 62;

    private bool hasWarned;
    private bool hasDropped;

    public static bool IsOne(double total) => Math.Abs(total - 1) <= ArithmeticError;

    public static bool IsNearOne(double total) => Math.Abs(total - 1) <= RoundingError;

    /// <summary>
    /// A number from 0 to 1, or 0 for a leftover, with one warning for the file. Null leaves other text to the reader.
    /// </summary>
    public double? ReadProbability(ReadOnlySpan<char> text, string path, int line)
    {
        if (!Numbers.TryParse(text, out var probability, out _))
        {
            return null;
        }

        if (!IsLeftover(probability))
        {
            return probability is >= 0 and <= 1 ? probability : null;
        }

        if (!hasDropped)
        {
            warnings.Warn(Invariant(
                $"{path}, line {line}: probabilities such as {probability} come from rounding, and count as 0."));
            hasDropped = true;
        }

        return 0;
    }

    /// <summary>Returns the fault of a sum that is not 1, or null if it is taken as rounded.</summary>
    /// <param name="total">The sum.</param>
    /// <param name="place">The file and the line.</param>
    /// <param name="action">The state and the action, as the file names them.</param>
    public string? Review(double total, string place, string action)
    {
        var message = Invariant($"{place}: the probabilities of {action} sum to {total:G10}, not 1.");
        if (!IsNearOne(total))
        {
            return message;
        }

        if (!hasWarned)
        {
            warnings.Warn(message + " Sums so near to 1 were taken as rounded, and renormalised.");
            hasWarned = true;
        }

        return null;
    }

    /// <summary>
    /// Whether a number is what rounding leaves of a difference such as 1 - 0.7 - 0.3. That is tiny and has few bits,
    /// unlike a chance of 1e-17 that was meant.
    /// </summary>
    private static bool IsLeftover(double number) => number != 0 && Math.Abs(number) <= MaxLeftover
        && (number < 0 || double.IsInteger(Math.ScaleB(number, LeftoverBits)));
}
