namespace Arena.Reporting.Ranking;

/// <summary>Where an entrant stands in a ranking.</summary>
/// <param name="Position">Its place in the order, from 1. Only entrants that paid the same share one.</param>
/// <param name="IsLevel">Whether it shares its position.</param>
/// <param name="Rank">That of the entrant above it, while its order with the first of that rank is provisional.</param>
/// <param name="Tied">Whether its order with some other entrant is provisional.</param>
internal sealed record Placing(int Position, bool IsLevel, int Rank, bool Tied)
{
    /// <param name="order">The entrants, best first.</param>
    /// <param name="paysTheSame">Whether an entrant is level with the next.</param>
    /// <param name="orderOf">What an entrant's place above one below it rests on.</param>
    public static Placing[] Of<T>(IReadOnlyList<T> order, Func<T, T, bool> paysTheSame, Func<T, T, Order> orderOf)
    {
        var positions = new int[order.Count];
        var ranks = new int[order.Count];
        var isOpen = new bool[order.Count];
        var firstOfRank = 0;
        for (var lower = 0; lower < order.Count; lower++)
        {
            var isLevel = lower > 0 && paysTheSame(order[lower - 1], order[lower]);
            positions[lower] = isLevel ? positions[lower - 1] : lower + 1;
            if (lower > 0 && orderOf(order[firstOfRank], order[lower]) != Order.Provisional)
            {
                firstOfRank = lower;
            }

            ranks[lower] = firstOfRank + 1;
            for (var upper = 0; upper < lower; upper++)
            {
                if (orderOf(order[upper], order[lower]) == Order.Provisional)
                {
                    isOpen[upper] = true;
                    isOpen[lower] = true;
                }
            }
        }

        Placing At(int position, int i) => new(position, positions.AsSpan().Count(position) > 1, ranks[i], isOpen[i]);
        return [.. positions.Select(At)];
    }
}
