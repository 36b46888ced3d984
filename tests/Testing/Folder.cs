using System.Text;
using System.Text.Json.Nodes;

namespace Ostwald.Testing;

/// <summary>A temporary folder, empty or with a copy of a case.</summary>
internal sealed class Folder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("ostwald-").FullName;

    /// <summary>The copy gets an id of its own, so that tests can share one system.</summary>
    public string Id { get; } = $"p{Guid.NewGuid():N}"[..12];

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public static Folder Of(string caseName) => From(Repository.Case(caseName));

    public static Folder From(string source)
    {
        var folder = new Folder();
        foreach (var file in Directory.EnumerateFiles(source, "*", SearchOption.AllDirectories))
        {
            folder.Write(System.IO.Path.GetRelativePath(source, file), File.ReadAllBytes(file));
        }

        return folder.EditJson("plant.json", plant => plant["id"] = folder.Id);
    }

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] content)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], content);
        return this[name];
    }

    public JsonNode Json(string name) => JsonNode.Parse(File.ReadAllText(this[name]))!;

    public Folder EditJson(string name, Action<JsonNode> edit)
    {
        var json = Json(name);
        edit(json);
        Write(name, json.ToJsonString(new() { WriteIndented = true }));
        return this;
    }

    /// <summary>Edits the cells of each data row, given its index.</summary>
    public Folder EditRows(string name, Action<string[], int> edit)
    {
        var rows = File.ReadAllLines(this[name]).Select(line => line.Split(',')).ToList();
        foreach (var (index, cells) in rows.Skip(1).Index())
        {
            edit(cells, index);
        }

        File.WriteAllLines(this[name], rows.Select(cells => string.Join(',', cells)));
        return this;
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
