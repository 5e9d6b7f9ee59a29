// Stands in for the part of the driver's API that the product calls.
#pragma once

enum CUresult { CUDA_SUCCESS };
using CUcontext = const bool *; // a device's mark that it has a context

CUresult cuCtxGetCurrent(CUcontext *context);
CUresult cuCtxSetCurrent(CUcontext context);
