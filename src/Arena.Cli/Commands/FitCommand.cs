using System.CommandLine;
using Arena.Cli.Solving;
using Arena.Hosting;
using Arena.Models;
using Arena.Tools.Fitting;

namespace Arena.Cli.Commands;

internal static class FitCommand
{
    /// <summary>Enough to give a share to about three points.</summary>
    private const int DefaultSamples = 200;

    public static Command Create()
    {
        var log = new Argument<string>("log") { Description = "A table with the columns x1, x2, ... and u1, u2, ..." };
        var command = new Command("fit", "Finds the gain that a log of states and inputs calls for.") { log };
        var model = command.RequiredFlag<string>("--model", "The plant's file. Its A, B and x0 may be absent.");
        var options = command.FormatOptions("KEY=VALUE, for an option of that file's format.");
        var intercept =
            command.Flag<bool>("--intercept", "Fits a constant term, for an inflow or a biased disturbance.");
        var structure = new Option<string>("--structure")
        {
            Description = "With known, it fits only the entries that are not 0 in the plant's A and B.",
        }.AcceptOnlyFromAmong("unknown", "known");
        command.Add(structure);
        var forgetting = command.Flag<double?>("--forgetting-factor", "The paper's lambda; by default 1.");
        var regularization = command.Flag<double?>("--regularization", "Sigma(0) is this times I; by default 0.");
        var samples =
            command.Flag<int?>("--bootstrap", $"The number of bootstrap samples; by default {DefaultSamples}.");
        var plugins = command.PluginFolders();
        var json = command.Json();
        command.SetAction(parsed =>
        {
            var settings = new FitSettings(
                intercept(parsed),
                Within("--forgetting-factor", forgetting(parsed) ?? 1, 0.01, 1),
                Within("--regularization", regularization(parsed) ?? 0, 0, 1e100),
                (int)Within("--bootstrap", samples(parsed) ?? DefaultSamples, 0, 1_000_000));
            using var host = new HostServices(PluginFolders.With(plugins(parsed)), new Messages(Console.Error));
            var request = new ModelRequest
            {
                AllowsMissingDynamics = true,
                Options = options(parsed),
            };
            var plant = ModelConversion.ToPositive(host.ModelFiles.Read(model(parsed), request), host.Warnings);
            var problem = parsed.GetValue(structure) == "known" ? WithStructure(plant, model(parsed)) : plant.Problem;
            var fit = new LogFit(parsed.GetRequiredValue(log), problem, plant.Labels, settings, host.Warnings);
            var answer = new FitAnswer(fit, plant.Labels);
            answer.Print(json(parsed));
            return answer.HasSolution ? 0 : 1;
        });
        return command;
    }

    private static double Within(string flag, double value, double least, double most) =>
        value >= least && value <= most
        ? value
        : throw new InputException($"{flag} is {value}, but must be from {least} to {most}.");

    private static PositiveProblem WithStructure(PositiveModel plant, string path) => plant.A.Entries.Any()
        ? plant.Problem with { Structure = plant.Structure() }
        : throw new InputException($"{path}: --structure known needs A and B, with any number in each unknown entry.");
}
