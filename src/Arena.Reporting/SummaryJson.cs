using System.Text.Json;
using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;

namespace Arena.Reporting;

/// <summary>The output of --json. Timings have a list of their own, so that all the rest is reproducible.</summary>
internal static class SummaryJson
{
    public static void Write(Summary summary, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteString("name", summary.Manifest.Name);
            json.WriteNumber("seed", summary.Manifest.Seed);
            json.List("pairings", summary.Pairings, pairing => WritePairing(json, pairing));
            json.List("ranks", summary.Boards.SelectMany(board => board.Ranked), standing =>
            {
                json.Names(standing.Pairing.Record.Environment, standing.Pairing.Record.Agent);
                json.Number("rank", standing.Rank ?? double.NaN);
                json.WriteBoolean("tied", standing.Tied);
            });
            json.List("overall", summary.Across, overall =>
            {
                json.WriteString("agent", overall.Agent);
                json.Interval("score", overall.Score);
                json.Interval("ratio", overall.Ratio);
                json.WriteBoolean("complete", overall.Complete);
            });
            json.List("skipped", summary.Manifest.Skipped, pair =>
            {
                json.Names(pair.Environment, pair.Agent);
                json.WriteString("reason", pair.Reason);
            });
            json.List("timings", summary.Pairings, pairing =>
            {
                json.Names(pairing.Record.Environment, pairing.Record.Agent);
                json.Number("seconds", pairing.Seconds);
                json.Number("secondsPerStep", pairing.Seconds / pairing.Steps);
            });
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    // A rank depends on the other entrants, so it is listed apart: adding an agent changes no other pairing.
    private static void WritePairing(Utf8JsonWriter json, Pairing pairing)
    {
        json.Names(pairing.Record.Environment, pairing.Record.Agent);
        json.WriteNumber("runs", pairing.Environment.Runs);
        json.WriteNumber("finished", pairing.Finished);
        json.WriteNumber("failed", pairing.Failed);
        json.WriteNumber("episodes", pairing.Environment.Episodes);
        json.WriteNumber("steps", pairing.Steps);
        json.WriteString("measure", pairing.HasModel ? "regret" : "cost");
        var unknown = new Estimate(double.NaN, double.NaN, double.NaN);
        json.Interval("regret", pairing.HasModel ? pairing.Regret : unknown);
        json.Interval("realized", pairing.HasModel ? pairing.Realized : unknown);
        json.Interval("cost", pairing.Cost);
        json.Number("median", pairing.Median);
        json.Number("interquartileMean", Sorted.InterquartileMean(pairing.Ordered));
        json.Number("worstTenth", Sorted.WorstTenth(pairing.Ordered));
        json.Number("growth", pairing.Growth);
        json.Number("stillPaying", pairing.StillPaying);
        json.WriteNumber("truncated", pairing.Truncated);
        json.WriteNumber("stalled", pairing.Stalled);
        json.WriteNumber("stranded", pairing.Stranded);
        json.WriteNumber("adjusted", pairing.Adjusted);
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

    private static void Interval(this Utf8JsonWriter json, string name, Estimate estimate)
    {
        json.WriteStartObject(name);
        json.Number("mean", estimate.Mean);
        json.Number("low", estimate.Low);
        json.Number("high", estimate.High);
        json.WriteEndObject();
    }
}
