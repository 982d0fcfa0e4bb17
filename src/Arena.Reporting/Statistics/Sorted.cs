using MathNet.Numerics.Statistics;

namespace Arena.Reporting.Statistics;

/// <summary>Statistics of values in rising order. Each is NaN when there are none.</summary>
internal static class Sorted
{
    public static double[] Copy(double[] values)
    {
        double[] copy = [.. values];
        Array.Sort(copy);
        return copy;
    }

    public static double Quantile(double[] sorted, double share) =>
        SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);

    /// <summary>The mean without the lowest and the highest quarter, each rounded down.</summary>
    public static double InterquartileMean(double[] sorted) =>
        ArrayStatistics.Mean(sorted[(sorted.Length / 4)..^(sorted.Length / 4)]);

    /// <summary>The mean of the highest tenth, rounded up.</summary>
    public static double WorstTenth(double[] sorted) => ArrayStatistics.Mean(sorted[^((sorted.Length + 9) / 10)..]);

    /// <summary>The chance that a value of the first is below one of the second; a tie counts as half.</summary>
    public static double ChanceBelow(double[] first, double[] second)
    {
        var (below, atMost, sum) = (0, 0, 0.0);
        foreach (var value in second)
        {
            while (below < first.Length && first[below] < value)
            {
                below++;
            }

            while (atMost < first.Length && first[atMost] <= value)
            {
                atMost++;
            }

            sum += (below + atMost) / 2.0;
        }

        return sum / first.Length / second.Length;
    }
}
