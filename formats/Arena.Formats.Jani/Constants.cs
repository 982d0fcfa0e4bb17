using System.Globalization;

namespace Arena.Formats.Jani;

/// <summary>Declares the constants. Each is computed when it is first read, so an unused one needs no value.</summary>
internal static class Constants
{
    public static void Declare(Node root, IReadOnlyList<string> settings, Compiler compiler, Scope scope)
    {
        var constants = root.Named("constants");
        var open = constants.Keys.Where(name => constants[name].Find("value") is null).ToList();
        var given = Given(root, settings, open);
        var lacking = open.Except(given.Keys).ToList();
        var known = new Dictionary<string, Term>();
        var begun = new HashSet<string>();
        foreach (var (name, constant) in constants)
        {
            constant.Allow("name", "type", "value");
            scope.Declare(constant["name"], (_, _) => known.GetValueOrDefault(name) ?? Compute(name));
        }

        foreach (var name in given.Keys)
        {
            scope.Read(constants[name]["name"], Moment.Declaration);
        }

        Term Compute(string name)
        {
            var constant = constants[name];
            if (lacking.Contains(name))
            {
                throw constant.Error(
                    $"these constants lack a value: {string.Join(", ", lacking)}. "
                        + $"Give each that the model or the property uses, as in --constant {name}=VALUE");
            }

            if (!begun.Add(name))
            {
                throw constant.Error($"the constant {name} is defined by itself");
            }

            var type = constant["type"];
            var domain = Domain.Of(Arrays.ElementType(type), compiler, scope);
            var value = given.TryGetValue(name, out var text)
                ? Term.Of(domain.Kind, Parse(text, domain.Kind, constant))
                : compiler.Compile(constant["value"], scope, Moment.Declaration);
            known[name] = domain.Check(Arrays.OfType(value, type, constant.Find("value") ?? constant), name, constant);
            return known[name];
        }
    }

    private static Dictionary<string, string> Given(Node root, IReadOnlyList<string> settings, List<string> open)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var given = new Dictionary<string, string>();
        foreach (var setting in settings.SelectMany(list => list.Split(',', Tidy)))
        {
            if (setting.Split('=', StringSplitOptions.TrimEntries) is not [var name, var value])
            {
                throw root.Error($"a constant is given as NAME=VALUE, not as \"{setting}\"");
            }

            if (!open.Contains(name))
            {
                var choice = open.Count == 0 ? "none" : string.Join(", ", open);
                throw root.Error($"\"{name}\" is no constant that the file leaves open. It leaves open: {choice}");
            }

            if (!given.TryAdd(name, value))
            {
                throw root.Error($"the constant {name} is given twice");
            }
        }

        return given;
    }

    private static double Parse(string text, Kind kind, Node constant)
    {
        var name = constant["name"].Text;
        if (kind == Kind.Bool)
        {
            return bool.TryParse(text, out var truth)
                ? Convert.ToDouble(truth)
                : throw constant.Error($"{name} must be true or false, not \"{text}\"");
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw constant.Error($"{name} must be a number, not \"{text}\"");
    }
}
