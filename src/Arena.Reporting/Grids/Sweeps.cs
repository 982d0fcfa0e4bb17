using Arena.Reporting.Ranking;
using Arena.Results;

namespace Arena.Reporting.Grids;

/// <summary>Sorts a tournament's pairings by the options of its grids.</summary>
internal static class Sweeps
{
    /// <summary>More lines than this in one figure cannot be told apart, so the rest go into another.</summary>
    private const int MaxLines = 8;

    /// <summary>A sweep for each option with two values or more, and for an agent's option in each family.</summary>
    public static IEnumerable<Sweep> Of(Summary summary)
    {
        var agents = summary.Manifest.Agents.ToDictionary(agent => agent.Name, agent => agent.Grid);
        var pairings = summary.Pairings.Where(pairing => !pairing.IsReference).ToList();
        var ofEnvironments =
            Entries(pairings, pairing => pairing.Environment.Entry.Grid).SelectMany(OfEnvironment);
        var ofAgents = Entries(pairings, pairing => agents[pairing.Record.Agent]).SelectMany(OfAgent);
        return ofEnvironments.Concat(ofAgents);
    }

    /// <summary>The pairings of each entry with a grid. Cost and regret never share a figure.</summary>
    private static IEnumerable<Placed[]> Entries(List<Pairing> pairings, Func<Pairing, GridPoint?> pointOf) =>
        from pairing in pairings
        let point = pointOf(pairing)
        where point is not null
        group new Placed(pairing, point) by (point.Entry, string.Join(' ', point.Values.Keys), pairing.IsRankedByRegret)
        into entry
        select entry.ToArray();

    private static IEnumerable<Sweep> OfEnvironment(Placed[] entry)
    {
        var instances = entry.CountBy(placed => (placed.Pairing.Environment.Family, placed.Pairing.Record.Agent))
            .Max(setting => setting.Value);
        return Along(entry[0].Point.Entry, entry, instances, pairing => pairing.Record.Agent);
    }

    private static IEnumerable<Sweep> OfAgent(Placed[] entry)
    {
        static IEnumerable<Sweep> On(string place, Placed[] played)
        {
            var environments = played.DistinctBy(placed => placed.Pairing.Record.Environment).Count();
            return Along($"{played[0].Point.Entry} on {place}", played, environments, _ => "");
        }

        var families = entry.GroupBy(placed => placed.Pairing.Environment.Family).ToList();
        var inEach = families.SelectMany(family => On(family.Key, [.. family]));
        return families.Count > 1 && entry[0].Pairing.IsRankedByRegret
            ? On($"all {families.Count} families", entry).Concat(inEach)
            : inEach;
    }

    /// <param name="subject">What the sweeps are called.</param>
    /// <param name="entry">The pairings of one grid.</param>
    /// <param name="environments">How many environments each point averages.</param>
    /// <param name="playerOf">What keeps lines apart, beside the grid's other options.</param>
    private static IEnumerable<Sweep> Along(
        string subject, Placed[] entry, int environments, Func<Pairing, string> playerOf)
    {
        string[] ValuesOf(string key) => [.. entry.Select(placed => placed.Point.Values[key]).Distinct()];
        var options = entry[0].Point.Values.Keys.Where(key => ValuesOf(key).Length > 1).ToList();
        foreach (var option in options)
        {
            var values = ValuesOf(option);
            if (Sweep.NumbersOf(values) is { } numbers)
            {
                Array.Sort(numbers, values);
            }

            string NameOf(Placed placed)
            {
                var others = options.Where(key => key != option).Select(key => $"{key}={placed.Point.Values[key]}");
                var name = string.Join(' ', others.Prepend(playerOf(placed.Pairing))).Trim();
                return name.Length > 0 ? name : placed.Point.Entry;
            }

            var lines =
                from line in entry.GroupBy(NameOf)
                let byValue = line.ToLookup(placed => placed.Point.Values[option], placed => placed.Pairing)
                select new SweepLine(
                    line.Key, [.. values.Select(value => new SweepPoint([.. byValue[value]], environments))]);
            foreach (var some in lines.Where(line => line.Points.Any(point => point.IsKnown)).Chunk(MaxLines))
            {
                yield return new(subject, option, values, some);
            }
        }
    }

    private sealed record Placed(Pairing Pairing, GridPoint Point);
}
