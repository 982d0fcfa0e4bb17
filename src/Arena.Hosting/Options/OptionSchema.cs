using System.Reflection;

namespace Arena.Hosting;

/// <summary>The options that a plugin declares.</summary>
internal sealed class OptionSchema
{
    private readonly PluginInfo owner;

    public OptionSchema(Type? type, PluginInfo owner)
    {
        Type = type;
        this.owner = owner;
        Properties = [.. PropertiesOf(type)];
        if (Properties.FirstOrDefault(property => !property.IsSupported) is { } odd)
        {
            throw new InputException(
                $"{owner.Path}: the option \"{odd.Key}\" of \"{owner.Name}\" needs a getter, a setter or init, "
                    + "and the type "
                    + "bool, int, long, double, string, FileInfo, an enum or an IReadOnlyList of these."
            );
        }
    }

    /// <summary>The options class; null for a plugin with none.</summary>
    public Type? Type { get; }

    public IReadOnlyList<OptionProperty> Properties { get; }

    public static IEnumerable<OptionProperty> PropertiesOf(Type? type) =>
        from property in type?.GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic) ?? []
        where property.IsDefined(typeof(OptionAttribute))
        select new OptionProperty(property);

    /// <summary>The defaults with these values set.</summary>
    public IPluginOptions? Create(OptionValues values) =>
        Type is null
            ? null
            : Guarded(() =>
            {
                var options = (IPluginOptions)Activator.CreateInstance(Type, nonPublic: true)!;
                var others = new OptionValues(values);
                foreach (var property in Properties.Where(property => !property.TakesOtherKeys))
                {
                    if (others.Remove(property.Key, out var items))
                    {
                        property.Set(options, property.Parse(items));
                    }
                }

                Properties
                    .FirstOrDefault(property => property.TakesOtherKeys)
                    ?.Set(options, others.ToDictionary(entry => entry.Key, entry => entry.Value[0]));
                return options;
            });

    /// <summary>Every option's value as text, defaults included.</summary>
    public Dictionary<string, string> Show(IPluginOptions? options, Func<FileInfo, string> showFile)
    {
        var shown = new Dictionary<string, string>();
        foreach (var property in Properties)
        {
            var value = Guarded(() => property.ValueIn(options!));
            if (!property.TakesOtherKeys)
            {
                shown[property.Key] = OptionProperty.Show(value, showFile);
            }
            else if (value is IReadOnlyDictionary<string, string> others)
            {
                foreach (var (key, text) in others.OrderBy(entry => entry.Key, StringComparer.Ordinal))
                {
                    shown[key] = text;
                }
            }
        }

        return shown;
    }

    /// <summary>The help of each option that has a key of its own.</summary>
    public IEnumerable<OptionHelp> Help()
    {
        var defaults = Show(Create([]), file => file.Name);
        return Properties.Where(property => !property.TakesOtherKeys).Select(property => new OptionHelp(
            property.Key,
            property.Declaration.Description,
            property.Expected + (property.IsList ? ", or a list" : ""),
            defaults[property.Key] is "null" or "[]" ? null : defaults[property.Key]));
    }

    /// <summary>The versions of the outside software that the plugin names, in order of their names.</summary>
    public Dictionary<string, string> Versions(IPluginOptions? options) =>
        Guarded(() => options?.Versions.OrderBy(entry => entry.Key, StringComparer.Ordinal).ToDictionary() ?? []);

    /// <summary>
    /// A hash of every value, with each file standing for its content, and the hash of each file by path.
    /// </summary>
    public (string Hash, Dictionary<string, string> Files) ContentHash(IPluginOptions? options) => Guarded(() =>
    {
        var files = new Dictionary<string, string>();
        string Content(FileInfo file)
        {
            files[file.FullName] = Fingerprint.OfFile(file.FullName);
            return file.Extension + files[file.FullName];
        }

        var values =
            Show(options, Content).Concat(Versions(options)).SelectMany(item => new[] { item.Key, item.Value });
        return (Fingerprint.Of(values.Concat((options?.OtherFiles ?? []).Select(Content))), files);
    });

    /// <summary>Runs the plugin's own code, and reports what that throws as the plugin's fault.</summary>
    public T Guarded<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is not InputException)
        {
            var cause = error.GetBaseException();
            throw new InputException(
                $"the options of \"{owner.Name}\" in {owner.Path} threw {cause.GetType().Name}: {cause.Message}"
            );
        }
    }
}
