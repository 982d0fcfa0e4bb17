using System.Globalization;
using System.Text.Json;
using Arena.Reporting.Grids;
using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Reporting.Tables;
using Arena.Results;

namespace Arena.Reporting;

/// <summary>The output of --json. Timings have a list of their own, so that all the rest is reproducible.</summary>
internal static class SummaryJson
{
    private const string TheseInstances = "new runs of these instances";
    private const string TheseFamilies = "new runs and instances of these families";
    private const string OtherFamilies = "other families like these";

    public static void Write(Summary summary, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteString("name", summary.Manifest.Name);
            json.WriteNumber("seed", summary.Manifest.Seed);
            json.WriteBoolean("chargesCutEpisodes", summary.Manifest.ChargesCutEpisodes);
            json.WriteBoolean("finished", summary.Progress.IsFinished);
            json.WriteNumber("playedRuns", summary.Progress.Played);
            json.WriteNumber("plannedRuns", summary.Progress.Planned);
            json.List("pairings", summary.Pairings, pairing => WritePairing(json, pairing));
            var standings = summary.Boards.SelectMany(board => board.Ranked, (board, row) => (board, row));
            json.List("ranks", standings, place => WriteRank(json, place.board, place.row));
            WriteRanking(json, summary.Across, summary.Earlier?.Intervals(summary.Boards));
            json.List("halves", summary.Halves, half =>
            {
                json.WriteString("half", SuiteTables.NameOf(half.Half));
                WriteRanking(json, half.Ranking, null);
            });
            json.List("skipped", summary.Manifest.Skipped, pair =>
            {
                json.Names(pair.Environment, pair.Agent);
                json.WriteString("reason", pair.Reason);
            });
            WriteDifferences(json, summary);
            WriteSettings(json, summary.Manifest);
            json.List("timings", summary.Pairings, pairing =>
            {
                json.Names(pairing.Record.Environment, pairing.Record.Agent);
                foreach (var time in Measure.All.Where(measure => measure.IsTime))
                {
                    var isUnknown = pairing.Measures.Of(time).Count < pairing.Finished;
                    json.Number(KeyOf(time), isUnknown ? double.NaN : pairing.Measures.Sum(time));
                }

                json.Number("secondsPerStep", pairing.Measures.Sum(Measure.Seconds) / pairing.Steps);
            });
            WriteExponents(json, summary.Scalings);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    private static string KeyOf(Measure measure) => string.Concat(
        measure.Name.Split('_').Select((word, k) => k == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));

    private static void WriteMeasures(Utf8JsonWriter json, Pairing pairing)
    {
        json.WriteStartObject("measures");
        foreach (var measure in Measure.All.Where(known => !known.IsTime && (pairing.HasModel || !known.NeedsModel)))
        {
            var finite = pairing.Measures.Of(measure);
            var infinite = pairing.Measures.InfiniteRuns(measure);
            if (finite.Count + infinite > 0)
            {
                var estimate = finite.Interval(measure == Measure.Realized ? double.NegativeInfinity : pairing.Floor);
                json.WriteStartObject(KeyOf(measure));
                json.Bounds(estimate);
                json.WriteNumber("finiteRuns", finite.Count);
                json.WriteNumber("infiniteRuns", infinite);
                json.WriteEndObject();
            }
        }

        json.WriteEndObject();
    }

    private static void WriteExponents(Utf8JsonWriter json, IEnumerable<Scaling> scalings) => json.List(
        "exponents",
        scalings.SelectMany(scaling => scaling.Lines, (scaling, line) => (Scaling: scaling, Line: line)),
        fit =>
        {
            json.Names(fit.Scaling.Subject, fit.Line.Agent);
            json.WriteString("against", fit.Scaling.Fact.Name);
            json.Interval("exponent", fit.Line.Exponent);
        });

    private static void WriteDifferences(Utf8JsonWriter json, Summary summary)
    {
        var differences =
            from board in summary.Boards
            from row in board.Ranked
            let found = Baselines.Of(board, row)
            where found is not null
            select (row.Pairing.Record, found.Value.Difference, found.Value.IsEstablished);
        json.WriteString("baseline", summary.Manifest.Baseline);
        json.List("differences", differences, row =>
        {
            json.Names(row.Record.Environment, row.Record.Agent);
            json.Number("mean", row.Difference.Mean);
            json.Number("low", row.Difference.Low);
            json.Number("high", row.Difference.High);
            json.WriteBoolean("established", row.IsEstablished);
        });
    }

    private static void WriteSettings(Utf8JsonWriter json, Manifest manifest)
    {
        var entrants = manifest.Environments.Select(environment => (Role: "environment", Record: environment.Entry))
            .Concat(manifest.Agents.Select(agent => (Role: "agent", Record: agent)));
        json.List("settings", entrants.Where(entrant => entrant.Record.Grid is not null), entrant =>
        {
            json.WriteString("role", entrant.Role);
            json.WriteString("name", entrant.Record.Name);
            json.WriteString("entry", entrant.Record.Grid!.Entry);
            json.WriteStartObject("grid");
            foreach (var (key, text) in entrant.Record.Grid.Values)
            {
                WriteValue(json, key, text);
            }

            json.WriteEndObject();
        });
    }

    private static void WriteValue(Utf8JsonWriter json, string key, string text)
    {
        if (bool.TryParse(text, out var flag))
        {
            json.WriteBoolean(key, flag);
        }
        else if (long.TryParse(text, CultureInfo.InvariantCulture, out var whole))
        {
            json.WriteNumber(key, whole);
        }
        else if (Sweep.NumbersOf([text]) is [var number])
        {
            json.WriteNumber(key, number);
        }
        else
        {
            json.WriteString(key, text);
        }
    }

    private static void WriteRank(Utf8JsonWriter json, Board board, Standing standing)
    {
        json.Names(standing.Pairing.Record.Environment, standing.Pairing.Record.Agent);
        WritePlacing(json, standing.Placing!);
        json.Number("runsToAsk", board.RunsToAsk(standing));
        json.Strings("aheadOf", board.Below(standing, Order.Established).Select(row => row.Label));
        json.Strings(
            "costsMoreThan",
            board.Comparisons.Where(pair => pair.First == standing.Pairing && pair.IsDisputedByCost)
                .Select(pair => pair.Second.Record.Agent));
        WriteArrivalGaps(json, board.ArrivalGaps, standing.Label);
    }

    private static void WriteArrivalGaps(Utf8JsonWriter json, IEnumerable<ArrivalGap> gaps, string upper) =>
        json.List("arrivesLessThan", gaps.Where(gap => gap.Upper == upper), gap =>
        {
            json.WriteString("rival", gap.Lower);
            json.Number("arrived", gap.UpperShare);
            json.Number("rivalArrived", gap.LowerShare);
        });

    private static void WritePlacing(Utf8JsonWriter json, Placing placing)
    {
        json.WriteNumber("position", placing.Position);
        json.WriteNumber("rank", placing.Rank);
        json.WriteBoolean("tied", placing.Tied);
    }

    private static void WriteRanking(
        Utf8JsonWriter json, SuiteRanking? ranking, Dictionary<string, (Estimate Score, Estimate Ratio)>? published)
    {
        json.List("overall", ranking?.Rows ?? [], row =>
        {
            var (score, ratio) = published?[row.Agent] ?? (row.Score, row.Ratio);
            var scope = published is null ? TheseFamilies : TheseInstances;
            json.WriteString("agent", row.Agent);
            WritePlacing(json, row.Placing);
            json.Interval("score", score, scope);
            json.Interval("ratio", ratio, scope);
            json.Interval("ratioOnOtherFamilies", row.RatioOnOtherFamilies, OtherFamilies);
            json.WriteBoolean("complete", row.Complete);
            json.WriteNumber("stalledFamilies", row.CountFamilies(pairing => pairing.Stalled > 0));
            json.WriteNumber("environments", row.Contests);
            json.Strings("aheadOf", ranking!.Below(row, Order.Established).Select(lower => lower.Agent));
            WriteArrivalGaps(json, ranking.ArrivalGaps, row.Agent);
        });
        json.List("comparisons", ranking?.Comparisons ?? [], pair =>
        {
            json.WriteString("first", pair.First);
            json.WriteString("second", pair.Second);
            json.WriteNumber("families", pair.Families);
            json.Interval("ratio", pair.Ratio, TheseFamilies);
            json.Interval("ratioOnOtherFamilies", pair.OnOtherFamilies, OtherFamilies);
            json.WriteBoolean("established", pair.Established);
            json.WriteBoolean("holdsForOtherFamilies", pair.HoldsForOtherFamilies);
            json.Number("runsToAsk", pair.RunsToAsk);
        });
    }

    // A rank depends on the other entrants, so it is listed apart: adding an agent changes no other pairing.
    private static void WritePairing(Utf8JsonWriter json, Pairing pairing)
    {
        json.Names(pairing.Record.Environment, pairing.Record.Agent);
        json.WriteNumber("runs", pairing.Environment.Runs);
        json.WriteNumber("finished", pairing.Finished);
        json.WriteNumber("independentRuns", pairing.IndependentRuns);
        json.WriteNumber("failed", pairing.Failed);
        json.WriteNumber("episodes", pairing.Environment.Episodes);
        json.WriteBoolean("continuing", pairing.Environment.IsContinuing);
        json.WriteNumber("steps", pairing.Steps);
        json.WriteString("measure", pairing.IsRankedByRegret ? "regret" : "cost");
        var unknown = new Estimate(double.NaN, double.NaN, double.NaN);
        json.Interval("regret", pairing.HasModel ? pairing.Regret : unknown);
        json.Interval("realized", pairing.HasModel ? pairing.Realized : unknown);
        json.Interval("cost", pairing.Cost);
        if (pairing.Environment.IsContinuing)
        {
            json.Interval("averageCost", pairing.Measures.Of(Measure.AverageCost).Interval(pairing.Floor));
        }

        json.Number("median", pairing.Median);
        json.Number("interquartileMean", Sorted.InterquartileMean(pairing.Ordered));
        json.Number("worstTenth", Sorted.WorstTenth(pairing.Ordered));
        json.Number("growth", pairing.Growth);
        json.Number("stillPaying", pairing.StillPaying);
        json.Number("unfinished", pairing.Unfinished);
        json.Number("arrived", pairing.Arrived);
        json.Number("gaveUp", pairing.GaveUp);
        json.WriteNumber("truncated", pairing.Truncated);
        json.WriteNumber("stalled", pairing.Stalled);
        json.WriteNumber("stranded", pairing.Stranded);
        json.WriteNumber("adjusted", pairing.Adjusted);
        json.WriteNumber("freeSteps", pairing.FreeSteps);
        json.WriteString("view", pairing.View);
        json.WriteString(
            "replayCheck",
            pairing.Check == ReplayCheck.None ? null : JsonNamingPolicy.CamelCase.ConvertName($"{pairing.Check}"));
        WriteMeasures(json, pairing);
        json.Strings("warnings", pairing.Warnings.Select(warning => $"{pairing.Record.Agent} {warning}"));
        json.List("failures", pairing.Failures, failure =>
        {
            json.WriteString("cause", failure.Cause);
            json.WriteNumber("firstRun", failure.FirstRun);
            json.WriteNumber("runs", failure.Runs);
        });
    }

    private static void Names(this Utf8JsonWriter json, string environment, string agent)
    {
        json.WriteString("environment", environment);
        json.WriteString("agent", agent);
    }

    private static void Bounds(this Utf8JsonWriter json, Estimate estimate)
    {
        json.Number("mean", estimate.Mean);
        json.Number("low", estimate.Low);
        json.Number("high", estimate.High);
    }

    private static void Interval(this Utf8JsonWriter json, string name, Estimate estimate, string? scope = null)
    {
        json.WriteStartObject(name);
        json.Bounds(estimate);
        if (scope is not null)
        {
            json.WriteString("generalisesTo", scope);
        }

        json.WriteEndObject();
    }
}
