//! Finding a GPU.

use pollster::block_on;
use wgpu::{Adapter, Device, DeviceType, Instance, Queue, Surface};

use super::loss::check_alive;
use crate::{RenderError, RendererChoice};

/// Starts a GPU renderer if the choice calls for one. Under `Auto`, a failure means the CPU.
pub(super) fn start<T>(
    choice: RendererChoice,
    attempt: impl FnOnce() -> Result<T, RenderError>,
) -> Result<Option<T>, RenderError> {
    match choice {
        RendererChoice::Cpu => Ok(None),
        RendererChoice::Auto => Ok(attempt().ok()),
        RendererChoice::Gpu => attempt().map(Some),
    }
}

pub(super) fn instance() -> Instance {
    // OpenGL is left out: it is slow to probe, and often lacks the compute shaders vello needs.
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.backends = wgpu::Backends::PRIMARY;
    Instance::new(descriptor.with_env())
}

pub(super) fn is_allowed(adapter: &Adapter, choice: RendererChoice) -> bool {
    choice != RendererChoice::Auto || adapter.get_info().device_type != DeviceType::Cpu
}

pub(super) fn connect(
    instance: &Instance,
    choice: RendererChoice,
    compatible_surface: Option<&Surface<'_>>,
) -> Result<(Adapter, Device, Queue), RenderError> {
    let options = wgpu::RequestAdapterOptions {
        power_preference: wgpu::PowerPreference::from_env().unwrap_or_default(),
        compatible_surface,
        ..Default::default()
    };
    let adapter = block_on(instance.request_adapter(&options))
        .map_err(|cause| RenderError::NoAdapter(cause.into()))?;
    if !is_allowed(&adapter, choice) {
        return Err(RenderError::NoAdapter("there is only a software one".into()));
    }
    let descriptor = wgpu::DeviceDescriptor {
        label: Some("meanwhile"),
        required_limits: wgpu::Limits::default().using_resolution(adapter.limits()),
        ..Default::default()
    };
    let (device, queue) = block_on(adapter.request_device(&descriptor))
        .map_err(|cause| RenderError::NoAdapter(cause.into()))?;
    #[cfg(test)]
    super::tests::DEVICES.with(|devices| devices.update(|devices| devices + 1));
    Ok((adapter, device, queue))
}

/// Does some work on a device, and returns the errors that wgpu would otherwise panic with.
pub(super) fn guarded<T>(
    device: &Device,
    work: impl FnOnce() -> Result<T, RenderError>,
) -> Result<T, RenderError> {
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    let scopes = [Validation, Internal, OutOfMemory].map(|filter| device.push_error_scope(filter));
    let result = work();
    let failures: Vec<_> =
        scopes.into_iter().rev().filter_map(|scope| block_on(scope.pop())).collect();
    // wgpu reports no error for the work of a lost device, and only leaves it undone.
    check_alive(device)?;
    match failures.first() {
        Some(failure) => Err(RenderError::Gpu(failure.to_string().into())),
        None => result,
    }
}
