"""Forecasts two made-up series over gRPC. Usage: python forecast.py HOST:PORT"""

import os
import sys
from pathlib import Path

import grpc

# grpc compiles a .proto file that it finds on the import path.
sys.path.append(str(Path(__file__).resolve().parents[2] / "libs" / "contracts" / "proto"))
messages, services = grpc.protos_and_services("sparewise/forecasting/v1/forecasting.proto")

MONTHLY_DEMAND = {
    "seal": [0, 0, 3, 0, 0, 0, 1, 0, 2, 0, 0, 2],
    "filter": [4, 6, 5, 7, 4, 5, 6, 5, 4, 6, 7, 7],
}


def connect(address: str) -> grpc.Channel:
    if authority := os.environ.get("SPAREWISE_GRPC_CA_FILE"):
        return grpc.secure_channel(address, grpc.ssl_channel_credentials(Path(authority).read_bytes()))
    return grpc.insecure_channel(address)


def main(address: str) -> None:
    request = messages.ForecastRequest(
        series=[messages.DemandSeries(id=part, values=values) for part, values in MONTHLY_DEMAND.items()],
        method="moving-average",  # Leave it out to let Sparewise choose.
        horizon=3,
        quantiles=[0.95],
    )
    token = ("authorization", f"Bearer {os.environ['SPAREWISE_SERVICE_TOKEN']}")
    with connect(address) as channel:
        try:
            response = services.ForecastingServiceStub(channel).Forecast(request, metadata=[token], timeout=60)
        except grpc.RpcError as error:
            sys.exit(f"{error.code().name}: {error.details()}")
    for forecast in response.forecasts:
        print(f"{forecast.id}: {forecast.mean[0]:.2f} a month, 95% quantile {forecast.quantiles[0].values[0]:g}")


if __name__ == "__main__":
    main(sys.argv[1])
