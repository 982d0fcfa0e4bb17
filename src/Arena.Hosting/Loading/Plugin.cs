using System.Reflection;

namespace Arena.Hosting;

/// <summary>A loaded plugin: its classes, the constructors that the host can call, and its options.</summary>
internal sealed class Plugin
{
    private readonly PluginAssembly assembly;
    private readonly Type[] types;

    /// <summary>Loads and checks the plugin, or throws <see cref="InputException"/>.</summary>
    public Plugin(PluginInfo info)
    {
        Info = info;
        assembly = PluginAssembly.Load(info.Path);
        types = [.. info.Types.Select(assembly.TypeNamed)];
        var contracts = PluginContract.All.Where(contract => contract.Role == info.Role)
            .Select(contract => contract.Interface).ToList();
        CheckClasses(contracts);
        Options = new(FindOptionsClass(), info);
        foreach (var contract in contracts.Where(Implements))
        {
            ConstructorFor(contract);
        }
    }

    public PluginInfo Info { get; }

    public OptionSchema Options { get; }

    /// <inheritdoc cref="PluginAssembly.Code"/>
    public IReadOnlyDictionary<string, string> Code => assembly.Code;

    public NativeLibraries Native => assembly.Native;

    public string ContentHash => Fingerprint.Of(Code.Values);

    /// <summary>Whether one of its constructors asks for a service.</summary>
    public bool Takes(Type service) => Parameters.Contains(service);

    private IEnumerable<Type> Parameters => types
        .SelectMany(type => type.GetConstructors())
        .SelectMany(constructor => constructor.GetParameters())
        .Select(parameter => parameter.ParameterType);

    public bool Implements(Type contract) => types.Any(type => type.IsAssignableTo(contract));

    /// <summary>The longest public constructor whose every parameter the host can supply.</summary>
    public ConstructorInfo ConstructorFor(Type contract)
    {
        var type = types.Single(type => type.IsAssignableTo(contract));
        var offered = PluginServices.OfferedTo(PluginContract.Of(contract)).ConvertAll(service => service.ServiceType);
        bool IsSupplied(ParameterInfo parameter) =>
            offered.Contains(parameter.ParameterType) || parameter.ParameterType == Options.Type;

        var constructors = type.GetConstructors().OrderByDescending(found => found.GetParameters().Length).ToList();
        if (constructors.Find(constructor => constructor.GetParameters().All(IsSupplied)) is { } usable)
        {
            return usable;
        }

        var unsupplied = constructors.FirstOrDefault()?.GetParameters().First(parameter => !IsSupplied(parameter));
        var cause = unsupplied is null
            ? $"{type.Name} has no public constructor"
            : $"the constructor of {type.Name} asks for {unsupplied.ParameterType.Name}";
        throw Fault($"{cause}; as {contract.Name} it can have {Names(offered, ", ")} and one IPluginOptions class");
    }

    private static string Names(IEnumerable<Type> types, string separator) =>
        string.Join(separator, types.Select(type => type.Name));

    private void CheckClasses(List<Type> contracts)
    {
        var unfit = Array.Find(
            types, type => type.IsAbstract || type.IsGenericType || !contracts.Any(type.IsAssignableTo));
        if (unfit is not null)
        {
            throw Fault($"{unfit.Name} must be a concrete class that implements {Names(contracts, " or ")}");
        }

        // Only an agent may serve several kinds of problem, and then with one class for each.
        var hasTwoClassesForOneContract =
            contracts.Any(contract => types.Count(type => type.IsAssignableTo(contract)) > 1);
        if (hasTwoClassesForOneContract || (Info.Role != PluginRole.Agent && contracts.Count(Implements) > 1))
        {
            throw Fault($"the name is claimed twice, by {Names(types, " and ")}");
        }
    }

    private Type? FindOptionsClass()
    {
        var classes = Parameters.Where(type => type.IsAssignableTo(typeof(IPluginOptions))).Distinct().ToList();
        return classes.Count <= 1
            ? classes.FirstOrDefault()
            : throw Fault($"it takes {classes.Count} options classes, but may take only one");
    }

    private InputException Fault(string cause) =>
        new($"{Info.Path}, {PluginInfo.Noun(Info.Role)} \"{Info.Name}\": {cause}.");
}
