using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.Loader;

namespace Arena.Hosting;

/// <summary>
/// Resolves what a plugin refers to now, because the runtime would fail only at first use, inside a run.
/// </summary>
internal static class Dependencies
{
    /// <summary>Returns the plugin and the managed libraries that it runs on, but for .NET and the contracts.</summary>
    public static List<Assembly> Check(Assembly plugin, string path)
    {
        var used = new List<Assembly> { plugin };
        var seen = new HashSet<string?> { PluginFile.Contracts.Name };
        for (var k = 0; k < used.Count; k++)
        {
            foreach (var reference in used[k].GetReferencedAssemblies())
            {
                if (seen.Add(reference.Name) && !IsInRuntime(reference))
                {
                    used.Add(Resolve(reference, used[k], path));
                }
            }
        }

        CheckContractMembers(plugin, path);
        return used;
    }

    private static bool IsInRuntime(AssemblyName reference) =>
        reference.Version?.Major <= Environment.Version.Major
        && File.Exists(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, reference.Name + ".dll"));

    private static Assembly Resolve(AssemblyName reference, Assembly user, string path)
    {
        InputException Missing(string detail) => new(
            $"{path} needs {reference.Name} {reference.Version}, which is not beside it{detail}. "
            + "Copy the plugin's whole output folder, built for net10.0 with "
            + "<EnableDynamicLoading>true</EnableDynamicLoading>.");
        Assembly found;
        try
        {
            found = AssemblyLoadContext.GetLoadContext(user)!.LoadFromAssemblyName(reference);
        }
        catch (Exception error) when (error is IOException or BadImageFormatException)
        {
            throw Missing(" or cannot be loaded");
        }

        // Where a plugin lacks a library that the host has, the runtime would hand it any later version.
        var isBorrowed = PluginAssembly.Owns(user) && !PluginAssembly.Owns(found);
        var version = found.GetName().Version;
        return isBorrowed && MajorOf(version) != MajorOf(reference.Version)
            ? throw Missing($"; the host's own is {version}, which may behave differently")
            : found;
    }

    /// <summary>Before version 1, the second number marks the changes that may break.</summary>
    private static (int, int)? MajorOf(Version? version) =>
        version is null ? null : (version.Major, version.Major == 0 ? version.Minor : 0);

    /// <summary>The assembly version is pinned, so only a missing member reveals contracts newer than ours.</summary>
    private static void CheckContractMembers(Assembly plugin, string path)
    {
        using var image = new PEReader(File.OpenRead(path));
        var metadata = image.GetMetadataReader();
        bool IsContract(EntityHandle handle) =>
            handle.Kind == HandleKind.TypeReference
            && metadata.GetTypeReference((TypeReferenceHandle)handle).ResolutionScope
                is { Kind: HandleKind.AssemblyReference } scope
            && metadata.StringComparer.Equals(
                metadata.GetAssemblyReference((AssemblyReferenceHandle)scope).Name,
                PluginFile.Contracts.Name!
            );

        void Require(EntityHandle handle, EntityHandle type, string member)
        {
            try
            {
                if (IsContract(type))
                {
                    plugin.ManifestModule.ResolveMember(MetadataTokens.GetToken(handle));
                }
            }
            catch (Exception error) when (error is TypeLoadException or MissingMemberException or ArgumentException)
            {
                var name = metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)type).Name);
                throw new InputException(
                    $"{path} uses {name}{member} in a form that this Arena's contracts "
                        + $"({Product.Version}) do not have. "
                        + "It was built against other ones: rebuild it against these, or install a newer Arena."
                );
            }
        }

        foreach (var handle in metadata.TypeReferences)
        {
            Require(handle, handle, "");
        }

        foreach (var handle in metadata.MemberReferences)
        {
            var member = metadata.GetMemberReference(handle);
            Require(handle, member.Parent, "." + metadata.GetString(member.Name).TrimStart('.'));
        }
    }
}
