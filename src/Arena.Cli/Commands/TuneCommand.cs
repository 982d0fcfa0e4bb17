using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Arena.Cli.Terminal;
using Arena.Reporting.Tables;
using Arena.Tools;
using Arena.Tools.Tuning;

namespace Arena.Cli.Commands;

internal static class TuneCommand
{
    public static Command Create()
    {
        var command = new Command("tune", "Searches an agent's options, on seeds and instances that are never scored.");
        var arguments = new TournamentArguments(command, usualFolder: "results/NAME-tuning-AGENT");
        var agent = command.RequiredFlag<string>("--agent", "The agent to tune, by name or file.");
        var view = command.View();
        var budget = command.Flag<int?>("--budget", $"Settings to try; by default {Tuner.DefaultBudget}.");
        var ranges = command.RepeatedFlag(
            "--range", "KEY=LOW:HIGH[:log] or KEY=A,B,C, instead of the declared ranges.");
        var json = command.Json();
        command.SetAction(parsed =>
        {
            var settings = arguments.Settings(parsed) with { View = view(parsed) };
            var tuner = new Tuner(arguments.File(parsed), agent(parsed), ranges(parsed), settings)
            {
                PlayTournament = ProgressDisplay.Play,
            };
            return Show(tuner, tuner.Run(budget(parsed) ?? Tuner.DefaultBudget), json(parsed));
        });
        return command;
    }

    private static int Show(Tuner tuner, List<Trial> trials, bool json)
    {
        var measure = trials[0].IsRankedByRegret ? "regret" : "cost";
        Console.Error.WriteLine($"Geometric mean {measure} on the tuning runs, best first:");
        foreach (var trial in trials)
        {
            var setting = trial.With.Count > 0 ? AgentEntry.Flow(trial.With) : "as entered";
            var paid = trial.Fault is null
                ? Format.Covering($"{trial.Paid:G4}", trial.Pairings.Count, trials[0].Pairings.Count)
                : "failed";
            Console.Error.WriteLine($"  {paid,9}  {setting}  {trial.Fault?.Split('\n')[0]}".TrimEnd());
        }

        if (trials[0].Fault is { } fault)
        {
            Console.Error.WriteLine($"Every setting of {tuner.Agent.Name} failed: {fault}");
            return 1;
        }

        var isEstablished = trials is [var best, var next, ..] && best.IsAheadOf(next);
        if (trials is [_, { Fault: null }, ..])
        {
            Console.Error.WriteLine(isEstablished
                ? "The lead of the first setting over the second is established on the tuning runs."
                : "The lead of the first setting over the second is provisional: the tuning runs do not establish it.");
        }

        var entry = tuner.EntryOf(trials);
        string YamlIn(string folder) => $"agents:\n{entry.YamlIn(folder)}";
        var path = Path.Combine(tuner.Folder, "tuned.yaml");
        File.WriteAllText(path, YamlIn(tuner.Folder));
        Console.Write(json ? $"{AsJson(tuner, entry, trials, isEstablished)}\n" : YamlIn(tuner.TournamentFolder));
        Console.Error.WriteLine($"Wrote {path}");
        return 0;
    }

    private static string AsJson(Tuner tuner, AgentEntry entry, List<Trial> trials, bool isEstablished)
    {
        JsonObject Values(IReadOnlyDictionary<string, string> options) => new(options.Select(option =>
            KeyValuePair.Create(option.Key, tuner.Space.ToJson(option.Key, option.Value))));
        return new JsonObject
        {
            ["use"] = entry.Use,
            ["with"] = Values(entry.With),
            ["established"] = isEstablished,
            ["trials"] = new JsonArray([.. trials.Select(trial => new JsonObject
            {
                ["with"] = Values(trial.With),
                ["regret"] = trial.Fault is null ? trial.Paid : null,
                ["fault"] = trial.Fault?.Split("\n  at ")[0],
                ["stalls"] = new JsonArray([.. trial.Stalls.Select(family => (JsonNode)family)]),
            })]),
        }.ToJsonString(new JsonSerializerOptions { WriteIndented = true });
    }
}
