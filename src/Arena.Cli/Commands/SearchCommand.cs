using System.CommandLine;
using System.Text.Json;
using Arena.Cli.Terminal;
using Arena.Engine;
using Arena.Reporting.Tables;
using Arena.Tools.Searching;

namespace Arena.Cli.Commands;

internal static class SearchCommand
{
    public static Command Create()
    {
        var command =
            new Command("search", "Looks for a small problem on which an agent does worst against its rivals.");
        var agent = command.RequiredFlag<string>("--agent", "A name, a file, a command, or an entry in braces.");
        var rivals = command.RequiredFlag<string[]>("--against", "A rival, given likewise. May be repeated.");
        var view = command.View();
        var output = command.Flag<string>("--out", "The folder for the finding; by default results/search.");
        var search = SearchFlags(command);
        var limits = command.WorkerFlags(SearchTournaments.DefaultStepTimeout);
        var json = command.Json();
        command.SetAction(parsed =>
        {
            var settings = limits(parsed) with
            {
                Out = Path.GetFullPath(output(parsed) is { Length: > 0 } chosen ? chosen : "results/search"),
                View = view(parsed),
            };
            var contenders = new Contenders(agent(parsed), rivals(parsed), settings);
            var bounds = search(parsed, contenders);
            var tournaments = new SearchTournaments(contenders, bounds, settings)
            {
                Report = new ProgressLog { RoundLabel = "  In this round: " }.Report,
            };
            var finding = new Searcher(tournaments, bounds, Console.Error.WriteLine).Run();
            foreach (var (name, reason) in tournaments.Absences.Where(absence => absence.Key != contenders.Agent))
            {
                Console.Error.WriteLine($"warning: {name} was left out where it did not finish: {reason}");
            }

            var report = new FindingReport(finding, contenders.Agent);
            var files = report.Write(tournaments);
            if (json(parsed))
            {
                Console.WriteLine(report.Json().ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
            }
            else
            {
                Console.WriteLine(finding.Model.Csv);
                TextTable.Print(report.Regrets());
                Console.WriteLine(report.Verdict);
            }

            Console.Error.WriteLine($"Wrote {Format.Listed(files)} in {tournaments.Folder}");
            return 0;
        });
        return command;
    }

    private static Func<ParseResult, Contenders, SearchSettings> SearchFlags(Command command)
    {
        var (ssp, plant) = (SearchSettings.Tabular, SearchSettings.Positive);
        var positive = command.Flag<bool>("--positive", "Plays the models as positive systems, even if all play SSPs.");
        var states = command.Flag<int?>("--states", $"The most states; by default {ssp.States}.");
        var actions = command.Flag<int?>("--actions", $"The most actions in a state; by default {ssp.Actions}.");
        var minCost = command.Flag<double?>("--min-cost", $"The least cost; by default {ssp.MinCost}.");
        var maxCost = command.Flag<double?>("--max-cost", $"The greatest cost; by default {ssp.MaxCost}.");
        var minChance = command.Flag<double?>(
            "--min-chance", $"The least chance; by default {ssp.MinChance}, or {plant.MinChance} if positive.");
        var episodes = command.Flag<int?>(
            "--episodes", $"Episodes in each run; by default {ssp.Episodes}, or {plant.Episodes} if positive.");
        var budget = command.Flag<int?>("--budget", $"Models to try; by default {ssp.Budget}.");
        var runs = command.Flag<int?>("--runs", $"Fresh runs that confirm the ratio; by default {ssp.Runs}.");
        var seed = command.Flag<long?>("--seed", "The seed of the search.");
        var with = command.RepeatedFlag("--with", "KEY=VALUE: an option of the environment, such as hiddenCosts=true.");
        return (parsed, contenders) =>
        {
            var usual = positive(parsed) || contenders.UnableToPlay(TabularRun.Tabular).Count > 0 ? plant : ssp;
            if (usual.IsPositive && contenders.UnableToPlay(PositiveRun.Positive) is [_, ..] unable)
            {
                throw new InputException(
                    $"All entrants must play one kind of problem, but {unable[0]} does not play positive systems.");
            }

            decimal? Exact(Func<ParseResult, double?> flag) =>
                flag(parsed) is { } value ? decimal.CreateSaturating(double.IsNaN(value) ? -1 : value) : null;
            var settings = usual with
            {
                States = states(parsed) ?? usual.States,
                Actions = actions(parsed) ?? usual.Actions,
                MinCost = Exact(minCost) ?? usual.MinCost,
                MaxCost = Exact(maxCost) ?? usual.MaxCost,
                MinChance = Exact(minChance) ?? usual.MinChance,
                Episodes = episodes(parsed) ?? usual.Episodes,
                Budget = budget(parsed) ?? usual.Budget,
                Runs = runs(parsed) ?? usual.Runs,
                Seed = seed(parsed) ?? usual.Seed,
                With = KeyValues.Parse(with(parsed), "--with"),
            };
            settings.Check();
            return settings;
        };
    }
}
