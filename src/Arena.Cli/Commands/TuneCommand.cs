using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Arena.Cli.Tuning;
using Arena.Tournaments.Planning;

namespace Arena.Cli.Commands;

internal static class TuneCommand
{
    public static Command Create()
    {
        var command = new Command("tune", "Searches an agent's options, on seeds and instances that are never scored.");
        var arguments = new TournamentArguments(command, usualFolder: "results/NAME-tuning-AGENT");
        var agent = command.RequiredFlag<string>("--agent", "The agent to tune, by name or file.");
        var budget = command.Flag<int?>("--budget", $"Settings to try; by default {Tuner.DefaultBudget}.");
        var ranges = command.RepeatedFlag(
            "--range", "KEY=LOW:HIGH[:log] or KEY=A,B,C, instead of the declared ranges.");
        var json = command.Json();
        command.SetAction(parsed =>
        {
            var tuner = new Tuner(arguments.File(parsed), agent(parsed), ranges(parsed), arguments.Settings(parsed));
            return Show(tuner, tuner.Run(budget(parsed) ?? Tuner.DefaultBudget), json(parsed));
        });
        return command;
    }

    private static int Show(Tuner tuner, List<Trial> trials, bool json)
    {
        var measure = trials[0].HasModel ? "regret" : "cost";
        Console.Error.WriteLine($"Geometric mean {measure} on the tuning runs, best first:");
        foreach (var trial in trials)
        {
            var setting = trial.With.Count > 0 ? Flow(trial.With) : "as entered";
            var paid = trial.Fault is null ? $"{trial.Paid:G4}" : "failed";
            Console.Error.WriteLine($"  {paid,9}  {setting}  {trial.Fault?.Split('\n')[0]}".TrimEnd());
        }

        if (trials[0].Fault is { } fault)
        {
            Console.Error.WriteLine($"Every setting of {tuner.Agent.Name} failed: {fault}");
            return 1;
        }

        var with = OptionsOf(tuner.Agent, trials);
        var name = tuner.Agent.Request.Name is { } given ? $"    name: {Quote(given)}\n" : "";
        var yaml = $"agents:\n  - use: {Quote(UseOf(tuner.Agent))}\n{name}    with: {Flow(with)}\n";
        var path = Path.Combine(tuner.Folder, "tuned.yaml");
        File.WriteAllText(path, yaml);
        Console.Write(json ? $"{AsJson(tuner, with, trials)}\n" : yaml);
        Console.Error.WriteLine($"Wrote {path}");
        return 0;
    }

    /// <summary>A file is named in full, so that the entry works in a tournament file anywhere.</summary>
    private static string UseOf(Entrant agent) =>
        agent.Request.IsAdded && File.Exists(agent.Request.Use)
            ? Path.GetFullPath(agent.Request.Use)
            : agent.Request.Use;

    /// <summary>The options that were entered and those that were searched, with the best trial's values.</summary>
    private static Dictionary<string, string> OptionsOf(Entrant agent, List<Trial> trials)
    {
        var best = trials[0];
        var written = trials.SelectMany(trial => trial.With.Keys).ToList();
        written.AddRange(agent.Request.With?.Entries.Select(entry => entry.Key.Text) ?? []);
        return agent.Record.Options
            .Where(option => written.Exists(key => Hosting.Scalars.SameWord(key, option.Key)))
            .Where(option => !best.With.ContainsKey(option.Key))
            .Concat(best.With)
            .ToDictionary();
    }

    private static string Flow(IReadOnlyDictionary<string, string> with) =>
        $"{{{string.Join(", ", with.Select(option => $"{option.Key}: {Quote(option.Value)}"))}}}";

    private static string Quote(string text) =>
        text is ['[' or '{' or '"', ..]
        || text.All(c => char.IsLetterOrDigit(c) || c is '.' or '-' or '_' or '+' or '/')
            ? text
            : $"'{text.Replace("'", "''")}'";

    private static string AsJson(Tuner tuner, Dictionary<string, string> with, List<Trial> trials)
    {
        JsonObject Values(IReadOnlyDictionary<string, string> options) => new(options.Select(option =>
            KeyValuePair.Create(option.Key, tuner.Space.ToJson(option.Key, option.Value))));
        return new JsonObject
        {
            ["use"] = UseOf(tuner.Agent),
            ["with"] = Values(with),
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
