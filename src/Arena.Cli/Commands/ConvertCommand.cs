using System.CommandLine;
using Arena.Models;
using Microsoft.Extensions.DependencyInjection;

namespace Arena.Cli.Commands;

internal static class ConvertCommand
{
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
            Description = "The kind to write.",
            Required = true,
        }.AcceptOnlyFromAmong("ssp", "positive");
        command.Add(output);
        command.Add(kind);
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(output);
            Model? converted = null;
            arguments.Use(parsed, (model, services) =>
                converted =
                    parsed.GetValue(kind) == "ssp"
                        ? ModelConversion.ToSsp(model)
                        : ModelConversion.ToPositive(model, services.GetRequiredService<IWarnings>())
            );
            ModelFiles.Write(converted!, path);
            Console.Error.WriteLine($"Wrote {path}.");
        });
        return command;
    }
}
