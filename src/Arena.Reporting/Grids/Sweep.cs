using System.Globalization;
using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;

namespace Arena.Reporting.Grids;

/// <summary>Regret against one option of a grid.</summary>
/// <param name="Subject">The entry, and for an agent where it played.</param>
/// <param name="Option">The option's key.</param>
/// <param name="Values">Its values: numbers in rising order, and choices in the file's.</param>
/// <param name="Lines">Each has a point for every value.</param>
internal sealed record Sweep(string Subject, string Option, string[] Values, SweepLine[] Lines)
{
    /// <summary>The values as numbers; null if one is none.</summary>
    public double[]? Numbers => NumbersOf(Values);

    public IEnumerable<SweepPoint> Points => Lines.SelectMany(line => line.Points).Where(point => point.IsKnown);

    public bool IsRankedByRegret => Points.First().Pairings[0].IsRankedByRegret;

    public bool IsAveraged => Points.Any(point => point.Pairings.Length > 1);

    /// <summary>
    /// Whether the option is an environment's, and changes its size: its states, its actions, its episodes, or its
    /// optimal cost by a factor of 2.
    /// </summary>
    public bool IsOverSize => Numbers is [> 0, ..] && Lines.Any(line =>
    {
        var sizes = line.Points.Where(point => point.IsKnown).Select(point => point.Pairings[0].Environment).ToList();
        return sizes.DistinctBy(size => (size.Facts.States, size.Facts.Choices, size.Episodes)).Count() > 1
            || sizes.Max(size => size.Facts.StartValue) >= 2 * sizes.Min(size => size.Facts.StartValue);
    });

    public static double[]? NumbersOf(string[] values)
    {
        static double Parse(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
        var numbers = Array.ConvertAll(values, Parse);
        return numbers.All(double.IsFinite) ? numbers : null;
    }

    /// <summary>
    /// The b of regret = c * value^b, by least squares on the logarithms; null if a point cannot be fitted. Its
    /// interval covers the noise of the points, which have separate random streams, and not how well a power fits.
    /// </summary>
    public Estimate? ExponentOf(SweepLine line)
    {
        if (!line.Points.All(point => point.CanBeFitted))
        {
            return null;
        }

        var logarithms = Array.ConvertAll(Numbers!, Math.Log);
        var centre = logarithms.Average();
        var squares = logarithms.Sum(x => (x - centre) * (x - centre));
        var terms = line.Points.Zip(logarithms, (point, x) => (Point: point, Weight: (x - centre) / squares)).ToList();
        var slope = terms.Sum(term => term.Weight * Math.Log(term.Point.Paid.Mean));
        var margin = Noise.OfSum(terms.Select(term => term.Point.LogNoise.Times(term.Weight))).Margin;
        return new(slope, slope - margin, slope + margin);
    }
}

/// <summary>One agent, with every other option held fixed.</summary>
internal sealed record SweepLine(string Name, SweepPoint[] Points)
{
    public string Legend => Pairing.LegendOf(Name, [.. Pairings]);

    private IEnumerable<Pairing> Pairings => Points.SelectMany(point => point.Pairings);
}
