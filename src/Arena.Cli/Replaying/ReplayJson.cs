using System.Text.Json;
using Arena.Engine;
using Arena.Results;
using Arena.Tournaments.Jobs;
using Arena.Tournaments.Replaying;

namespace Arena.Cli.Replaying;

/// <summary>Prints a replay as one JSON object, with a line for each step.</summary>
internal sealed class ReplayJson(StoredRun stored) : IReplayView
{
    private readonly List<TracedStep> charges = [];
    private string separator = "";

    public void Begin(IReadOnlyList<string> changes) => Console.Write($$"""
        {
          "tournament": {{stored.Tournament.Number}},
          "environment": {{Json(stored.Pairing.Environment)}},
          "agent": {{Json(stored.Pairing.Agent)}},
          "run": {{stored.Result.Run}},
          "changes": {{Json(changes)}},
          "steps": [
        """);

    public void Show(TracedStep step)
    {
        if (step.End == TracedStep.RandomPlay)
        {
            charges.Add(step);
            return;
        }

        Console.Write($"{separator}\n    {Json(step)}");
        separator = ",";
    }

    public void End(RunResult replayed, bool hasLeftOut) => Console.WriteLine($$"""

          ],
          "cutEpisodes": {{Json(charges.Select(row => new { row.Episode, Unfinished = row.Regret ?? row.Cost }))}},
          "hasMoreSteps": {{Json(hasLeftOut)}},
          "stored": {{Totals(stored.Result)}},
          "replayed": {{Totals(replayed)}},
          "matches": {{Json(stored.Matches(replayed))}}
        }
        """);

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, TraceWriter.Json);

    private string Totals(RunResult run) => run.Status == RunStatus.Finished
        ? Json(new
        {
            run.Steps,
            run.Cost,
            Regret = stored.HasModel ? run.Regret : (double?)null,
            Unfinished = run[Measure.Unfinished],
        })
        : Json(new { Fault = run.Cause });
}
