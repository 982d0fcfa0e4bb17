using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace Arena.Hosting;

/// <summary>One declared option: its key, type and range, and its passage between text and value.</summary>
internal sealed class OptionProperty
{
    private static readonly Type[] ItemTypes =
    [
        typeof(bool),
        typeof(int),
        typeof(long),
        typeof(double),
        typeof(string),
        typeof(FileInfo),
    ];

    private readonly PropertyInfo property;

    public OptionProperty(PropertyInfo property)
    {
        this.property = property;
        Key = JsonNamingPolicy.CamelCase.ConvertName(property.Name);
        Declaration = property.GetCustomAttribute<OptionAttribute>()!;
        Tune = property.GetCustomAttribute<TuneAttribute>();
        var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        TakesOtherKeys = type == typeof(IReadOnlyDictionary<string, string>);
        IsList = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>);
        ItemType =
            TakesOtherKeys ? typeof(string)
            : IsList ? type.GenericTypeArguments[0]
            : type;
    }

    public string Key { get; }

    public OptionAttribute Declaration { get; }

    public TuneAttribute? Tune { get; }

    public Type ItemType { get; }

    public bool IsList { get; }

    /// <summary>A dictionary that receives every key that no other option has.</summary>
    public bool TakesOtherKeys { get; }

    public bool IsSupported =>
        property.CanWrite && property.CanRead && (ItemType.IsEnum || ItemTypes.Contains(ItemType));

    public bool IsWhole => ItemType == typeof(int) || ItemType == typeof(long);

    /// <summary>The words that an enum takes.</summary>
    public IEnumerable<string> Choices => Enum.GetNames(ItemType).Select(JsonNamingPolicy.KebabCaseLower.ConvertName);

    /// <summary>What a right value is, such as "a number from 0 to 1".</summary>
    public string Expected =>
        ItemType == typeof(bool) ? "true or false"
        : ItemType == typeof(string) ? "text"
        : ItemType == typeof(FileInfo) ? "a file"
        : ItemType.IsEnum ? $"one of {string.Join(", ", Choices)}"
        : Scalars.Describe(IsWhole, Declaration.Min, Declaration.Max);

    public object? ValueIn(IPluginOptions options) => property.GetValue(options);

    public void Set(IPluginOptions options, object value) => property.SetValue(options, value);

    /// <summary>Turns checked text into the property's value.</summary>
    public object Parse(string[] items)
    {
        var values = Array.CreateInstance(ItemType, items.Length);
        for (var k = 0; k < items.Length; k++)
        {
            values.SetValue(
                ItemType == typeof(FileInfo) ? new FileInfo(items[k])
                    : ItemType.IsEnum ? Enum.Parse(ItemType, items[k])
                    : Convert.ChangeType(items[k], ItemType, CultureInfo.InvariantCulture),
                k
            );
        }

        return IsList ? values : values.GetValue(0)!;
    }

    /// <summary>A value as a tournament file would give it, with files shown by <paramref name="showFile"/>.</summary>
    public static string Show(object? value, Func<FileInfo, string> showFile) =>
        value switch
        {
            null => "null",
            bool flag => flag ? "true" : "false",
            string text => text,
            FileInfo file => showFile(file),
            Enum choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()),
            IEnumerable list => $"[{string.Join(", ", list.Cast<object>().Select(item => Show(item, showFile)))}]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
}
