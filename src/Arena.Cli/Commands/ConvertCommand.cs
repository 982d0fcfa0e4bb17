using System.CommandLine;
using Arena.Models;
using Arena.Models.Text;

namespace Arena.Cli.Commands;

internal static class ConvertCommand
{
    private static readonly Dictionary<string, Func<Model, IWarnings, Model>> Conversions = new()
    {
        ["ssp"] = (model, _) => ModelConversion.ToSsp(model),
        ["positive"] = ModelConversion.ToPositive,
    };

    public static Command Create()
    {
        var command = new Command("convert", "Writes a model as an SSP table or as a positive system.");
        var arguments = new ModelArguments(command);
        var output = new Argument<string>("output")
        {
            Description = "A .csv file for an SSP; .json or .yaml for a positive system.",
        };
        var kind = new Option<string>("--to")
        {
            Description = "The kind to write; by default that of the output's extension.",
        }.AcceptOnlyFromAmong([.. Conversions.Keys]);
        command.Add(output);
        command.Add(kind);
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(output);
            Model? converted = null;
            var convert = Conversions[parsed.GetValue(kind) ?? (Gzip.FormatOf(path) == ".CSV" ? "ssp" : "positive")];
            arguments.Use(parsed, (model, host) => converted = convert(model, host.Warnings));
            ModelFiles.Write(converted!, path);
            Console.Error.WriteLine($"Wrote {path}.");
        });
        return command;
    }
}
