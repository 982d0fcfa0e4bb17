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
        var output = new Argument<string>("output") { Description = "A .csv file for an SSP; .json or .yaml for a positive system." };
        var kind = new Option<string>("--to") { Description = "The kind to write.", Required = true }.AcceptOnlyFromAmong("ssp", "positive");
        command.Add(output);
        command.Add(kind);
        command.SetAction(parsed =>
        {
            var (path, toSsp) = (parsed.GetRequiredValue(output), parsed.GetValue(kind) == "ssp");
            string[] extensions = toSsp ? [".csv"] : [".json", ".yaml", ".yml"];
            if (!extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            {
                throw new InputException($"{path}: this kind is read again only from a file that ends in {string.Join(" or ", extensions)}.");
            }

            // The text is complete before the file is touched, so a refusal loses nothing.
            using var text = new StringWriter();
            arguments.Use(parsed, (model, services) =>
            {
                if (toSsp)
                {
                    ModelWriter.Write(ModelConversion.ToSsp(model), text);
                }
                else
                {
                    ModelWriter.Write(ModelConversion.ToPositive(model, services.GetRequiredService<IWarnings>()), text);
                }
            });
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllText(path, text.ToString());
            Console.Error.WriteLine($"Wrote {path}.");
        });
        return command;
    }
}
