using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Arena.Hosting;

/// <summary>
/// What one DLL or native library offers, read from its metadata so that no code of an unused plugin ever runs.
/// </summary>
/// <param name="Path">The file's full path.</param>
/// <param name="Assembly">Its assembly name; empty if it has none.</param>
/// <param name="Plugins">The names that it claims, also when it cannot be used.</param>
/// <param name="Fault">Why it cannot be used, or null.</param>
/// <param name="UsesContracts">False for a library that lies beside a plugin.</param>
internal sealed record PluginFile(
    string Path,
    string Assembly,
    IReadOnlyList<PluginInfo> Plugins,
    string? Fault,
    bool UsesContracts
)
{
    public static AssemblyName Contracts { get; } = typeof(IAgent).Assembly.GetName();

    public static PluginFile Inspect(string path)
    {
        path = System.IO.Path.GetFullPath(path);
        try
        {
            using var image = new PEReader(File.OpenRead(path));
            return Inspect(path, image.GetMetadataReader());
        }
        catch (Exception error)
            when (error is BadImageFormatException or InvalidOperationException or OverflowException)
        {
            return InspectNative(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return new(path, "", [], $"{path} cannot be read: {error.Message}", UsesContracts: false);
        }
    }

    private static PluginFile InspectNative(string path)
    {
        if (!AgentLibrary.IsOne(path))
        {
            var fault = $"{path} is not a .NET assembly, nor a native library that keeps the contract of arena.h.";
            return new(path, "", [], fault, UsesContracts: false);
        }

        var agent = new PluginInfo(PluginRole.Agent, AgentLibrary.NameOf(path), "A native library.", path, Types: []);
        return new(path, System.IO.Path.GetFileName(path), [agent], Fault: null, UsesContracts: true);
    }

    private static PluginFile Inspect(string path, MetadataReader metadata)
    {
        var name = metadata.GetString(metadata.GetAssemblyDefinition().Name);
        Version? builtAgainst = null;
        foreach (var handle in metadata.AssemblyReferences)
        {
            var reference = metadata.GetAssemblyReference(handle);
            builtAgainst = metadata.StringComparer.Equals(reference.Name, Contracts.Name!)
                ? reference.Version
                : builtAgainst;
        }

        if (builtAgainst is null)
        {
            return new(path, name, [], $"{path} is no plugin: it does not use {Contracts.Name}.", UsesContracts: false);
        }

        var plugins = Claims(path, metadata);
        var ours = Contracts.Version!;
        var fault =
            builtAgainst > ours || builtAgainst.Major != ours.Major
                ? $"{path} was built against {Contracts.Name} {builtAgainst}, but this Arena has {ours}. "
                    + "Rebuild the plugin against this version, or install the Arena that it was built for."
            : plugins.Count == 0
                ? $"{path} holds no plugin: mark a class with [Agent(\"name\", \"description\")] or [Environment(...)]."
            : null;
        return new(path, name, plugins, fault, UsesContracts: true);
    }

    private static List<PluginInfo> Claims(string path, MetadataReader metadata)
    {
        var plugins = new List<PluginInfo>();
        foreach (var handle in metadata.CustomAttributes)
        {
            var attribute = metadata.GetCustomAttribute(handle);
            if (attribute.Parent.Kind != HandleKind.TypeDefinition || RoleOf(attribute, metadata) is not { } role)
            {
                continue;
            }

            // The blob is a two-byte prologue, then the constructor's two strings.
            var blob = metadata.GetBlobReader(attribute.Value);
            blob.ReadUInt16();
            var (name, description) = (blob.ReadSerializedString() ?? "", blob.ReadSerializedString() ?? "");
            var type = FullName(metadata.GetTypeDefinition((TypeDefinitionHandle)attribute.Parent), metadata);
            var twin = plugins.FindIndex(plugin => plugin.Role == role && plugin.Name == name);
            if (twin < 0)
            {
                plugins.Add(new(role, name, description, path, [type]));
            }
            else
            {
                plugins[twin] = plugins[twin] with { Types = [.. plugins[twin].Types, type] };
            }
        }

        return plugins;
    }

    private static PluginRole? RoleOf(CustomAttribute attribute, MetadataReader metadata)
    {
        if (
            attribute.Constructor.Kind != HandleKind.MemberReference
            || metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent
                is not { Kind: HandleKind.TypeReference } parent
        )
        {
            return null;
        }

        var type = metadata.GetTypeReference((TypeReferenceHandle)parent);
        return !metadata.StringComparer.Equals(type.Namespace, nameof(Arena))
            ? null
            : metadata.GetString(type.Name) switch
            {
                nameof(AgentAttribute) => PluginRole.Agent,
                nameof(EnvironmentAttribute) => PluginRole.Environment,
                nameof(ModelFormatAttribute) => PluginRole.ModelFormat,
                nameof(LinearSolverAttribute) => PluginRole.LinearSolver,
                _ => null,
            };
    }

    private static string FullName(TypeDefinition type, MetadataReader metadata)
    {
        var name = metadata.GetString(type.Name);
        return type.IsNested ? $"{FullName(metadata.GetTypeDefinition(type.GetDeclaringType()), metadata)}+{name}"
            : type.Namespace.IsNil ? name
            : $"{metadata.GetString(type.Namespace)}.{name}";
    }
}
