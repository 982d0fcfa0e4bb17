using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>Makes the links of one network file from the words that the file gives for them.</summary>
/// <param name="path">The file.</param>
/// <param name="drawFailure">Gives the chance of failure of a link that states none.</param>
internal sealed class LinkReader(string path, Func<double> drawFailure)
{
    private readonly List<Link> links = [];
    private readonly DecimalMarks marks = new(path);

    /// <summary>What messages call the cost.</summary>
    public string CostName { get; init; } = "the cost";

    /// <summary>Adds a link. The cost and the chance of failure are null where the file gives none.</summary>
    public void Add(SourceLine line, string from, string to, string? cost, string? failure)
    {
        var isClosed = cost is not null && IsInfinite(cost);
        var paid = cost is null || isClosed ? 1 : line.Nonnegative(cost, CostName);

        // A closed link draws too, so that closing it changes no other link.
        var chance = failure is null ? drawFailure() : line.Probability(failure, "the chance of failure");
        marks.SeeCost(cost, line.Number);
        marks.SeeProbability(failure, line.Number);
        links.Add(new(Names.Canonical(from), Names.Canonical(to), paid, isClosed ? 1 : chance));
    }

    public IReadOnlyList<Link> Finish()
    {
        marks.RefuseAmbiguity();
        return links;
    }

    private static bool IsInfinite(string cost) =>
        cost.TrimStart('+').ToUpperInvariant() is "INF" or "INFINITY" or "∞";
}
