using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Tables;

/// <summary>How one entrant of a ranking stands against all the others, in words.</summary>
internal sealed class Rivals
{
    private readonly string subject;

    /// <summary>The nearest in the ranking come first.</summary>
    private readonly List<Rival> all;

    private Rivals(string subject, int count, int own, Func<int, Rival> rivalAt)
    {
        this.subject = subject;
        all = [.. Enumerable.Range(0, count).Where(i => i != own).OrderBy(i => Math.Abs(i - own)).Select(rivalAt)];
    }

    /// <summary>The names of those whose order with it is provisional.</summary>
    public string[] Open => NamesOf(rival => rival.IsOpen);

    public static Rivals Of(Board board, int index)
    {
        var own = board.Ranked[index];
        return new(own.Label, board.Ranked.Count, index, i =>
        {
            var other = board.Ranked[i];
            var pair = board.Between(own.Pairing, other.Pairing);
            return new(other.Label, IsAbove: i < index, pair.Order, pair.Signs);
        });
    }

    public static Rivals Of(SuiteRanking ranking, int index) => new(
        ranking.Rows[index].Agent,
        ranking.Rows.Count,
        index,
        i =>
        {
            var upper = ranking.Rows[Math.Min(i, index)].Contestant;
            var lower = ranking.Rows[Math.Max(i, index)].Contestant;
            var signs = ranking.Between(upper.Agent, lower.Agent)?.Signs ?? default;
            return new(ranking.Rows[i].Agent, IsAbove: i < index, ranking.OrderOf(upper, lower), signs);
        });

    /// <summary>Whom it is established to be behind and ahead of, and whom not.</summary>
    public IEnumerable<string> Standing()
    {
        if (Sides(Order.Established, "behind", "ahead of") is [_, ..] established)
        {
            yield return $"It is {established}.";
        }

        if (Sides(Order.ByTier, "below", "above") is [_, ..] byTier)
        {
            yield return $"It ranks {byTier}, {Verdicts.ByTier}.";
        }

        if (Open.Length > 0)
        {
            yield return $"The runs do not establish whether its mean is above or below that of {FirstFew(Open)}.";
        }
    }

    /// <summary>What the runs do show of the rivals whose order with it is not established.</summary>
    public IEnumerable<string> TypicalRuns()
    {
        string[] Paying(Func<SignTest, bool> holds) =>
        [
            .. Phrase("less than", NamesOf(rival => rival.IsOpen && holds(rival.OwnSigns))),
            .. Phrase("more than", NamesOf(rival => rival.IsOpen && holds(rival.OwnSigns.Reversed))),
        ];
        if (Paying(signs => signs.IsEstablished(all.Count)) is [_, ..] typical)
        {
            yield return $"In a typical run, {subject} pays {string.Join(", and ", typical)}.";
        }

        bool IsOnlySeen(SignTest signs) =>
            signs.Runs > 1 && signs.Less == signs.Runs && !signs.IsEstablished(all.Count);
        if (Paying(IsOnlySeen) is [_, ..] seen)
        {
            yield return $"In each of these few runs, {subject} paid {string.Join(", and ", seen)}.";
        }
    }

    private static string[] Phrase(string relation, string[] names) =>
        names.Length > 0 ? [$"{relation} {FirstFew(names)}"] : [];

    private string Sides(Order order, string toUpper, string toLower)
    {
        var upper = Phrase(toUpper, NamesOf(rival => rival.Order == order && rival.IsAbove));
        var lower = Phrase(toLower, NamesOf(rival => rival.Order == order && !rival.IsAbove));
        return string.Join(", and ", upper.Concat(lower));
    }

    private string[] NamesOf(Func<Rival, bool> holds) => [.. all.Where(holds).Select(rival => rival.Name)];

    /// <param name="Name">Its name in the tables.</param>
    /// <param name="IsAbove">Whether it is listed higher.</param>
    /// <param name="Order">What that order rests on.</param>
    /// <param name="Signs">The runs, counted for the one of the two that is listed higher.</param>
    private sealed record Rival(string Name, bool IsAbove, Order Order, SignTest Signs)
    {
        public bool IsOpen => Order == Order.Provisional;

        public SignTest OwnSigns => IsAbove ? Signs.Reversed : Signs;
    }
}
