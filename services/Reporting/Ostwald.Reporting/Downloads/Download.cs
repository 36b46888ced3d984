namespace Ostwald.Reporting.Downloads;

internal static class Download
{
    public static void Map(WebApplication app)
    {
        DownloadFleet.Map(app);
    }
}
