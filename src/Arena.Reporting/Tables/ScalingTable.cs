using Arena.Reporting.Grids;
using Arena.Reporting.Ranking;
using static Arena.Reporting.Tables.Column;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

internal static class ScalingTable
{
    public static Table Of(Scaling scaling) => Table.Of(
        OneLine($"{scaling.Subject}: the exponent b of mean regret = c × {scaling.Fact.Name}^b"),
        scaling.Lines,
        (Words("Agent"), line => line.Agent + Pairing.CaveatOf(line.Pairings)),
        (Numbers("Exponent"), line => Fixed(line.Exponent.Mean)),
        (Numbers("95% interval"), line =>
            double.IsFinite(line.Exponent.Low) ? $"{Fixed(line.Exponent.Low)} to {Fixed(line.Exponent.High)}"
                : Missing))
        .Marking(scaling.Lines.Select(line => line.Pairings[0].IsOwn));

    /// <summary>A sentence for each fact that the tournament names, and that gives no figure.</summary>
    public static IEnumerable<string> Unfitted(Summary summary) =>
        from name in summary.Manifest.Against ?? []
        where !summary.Scalings.Any(scaling => scaling.Fact.Name == name)
        select $"Regret is not drawn against {name}, as the finished runs do not have two positive values of it.";
}
