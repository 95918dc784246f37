//! A server with one route, for posts from the extension on this machine.

use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::Arc;

use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::body::Incoming;
use hyper::header::{self, HeaderMap};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::TokioIo;
use tokio::runtime::Handle;

use crate::error::{Error, Result, explain};

/// The ports to which the extension posts by default.
const DEFAULT_PORTS: [u16; 7] = [10043, 10045, 10042, 27121, 6174, 4244, 1327];
const LARGEST_BODY: usize = 16 << 20;

/// Receives each post's body, or the reason for refusing it. Returns whether the post was usable.
type Handler = dyn Fn(Result<&[u8]>) -> bool + Send + Sync;

/// A server whose port is already bound.
pub struct Server {
    listener: TcpListener,
    pub address: SocketAddr,
}

impl Server {
    pub fn bind(port: Option<u16>) -> Result<Self> {
        let ports = port.map_or(DEFAULT_PORTS.to_vec(), |port| vec![port]);
        Self::bind_any(&ports).map_err(|error| {
            Error::Input(format!(
                "cannot listen on port {}: {}; pick another with --port",
                ports[0],
                explain(&error)
            ))
        })
    }

    fn bind_any(ports: &[u16]) -> io::Result<Self> {
        let addresses: Vec<SocketAddr> = ports
            .iter()
            .map(|&port| (Ipv4Addr::LOCALHOST, port).into())
            .collect();
        let listener = TcpListener::bind(&addresses[..])?;
        listener.set_nonblocking(true)?;
        Ok(Self {
            address: listener.local_addr()?,
            listener,
        })
    }

    /// Passes each post to `handler`. Returns only on failure.
    pub fn serve(
        self,
        handler: impl Fn(Result<&[u8]>) -> bool + Send + Sync + 'static,
    ) -> Result<Infallible> {
        let served = Handle::current().block_on(self.accept_all(Arc::new(handler)));
        served.map_err(|error| Error::Machine(format!("cannot listen: {}", explain(&error))))
    }

    async fn accept_all(self, handler: Arc<Handler>) -> io::Result<Infallible> {
        let listener = tokio::net::TcpListener::from_std(self.listener)?;
        loop {
            let stream = match listener.accept().await {
                Ok((stream, _)) => stream,
                Err(error) if error.kind() == io::ErrorKind::ConnectionAborted => continue,
                Err(error) => return Err(error),
            };
            let handler = handler.clone();
            let service = service_fn(move |request| respond(request, handler.clone()));
            // The extension disconnects after half a second, but its post must still be read to the
            // end.
            let connection = http1::Builder::new()
                .half_close(true)
                .serve_connection(TokioIo::new(stream), service);
            tokio::spawn(connection);
        }
    }
}

async fn respond(
    request: Request<Incoming>,
    handler: Arc<Handler>,
) -> Result<Response<String>, Infallible> {
    let mut response = Response::default();
    *response.status_mut() = handle(request, handler).await;
    Ok(response)
}

async fn handle(request: Request<Incoming>, handler: Arc<Handler>) -> StatusCode {
    let refuse = |status, reason: &str| {
        handler(Err(Error::Input(format!("refused a post that {reason}"))));
        status
    };
    if request.uri().path() != "/" {
        return StatusCode::NOT_FOUND;
    }
    if request.method() != Method::POST {
        return StatusCode::METHOD_NOT_ALLOWED;
    }
    if !is_from_extension(request.headers()) {
        return refuse(
            StatusCode::FORBIDDEN,
            "came from a web page, not from the extension",
        );
    }
    let body = match Limited::new(request.into_body(), LARGEST_BODY)
        .collect()
        .await
    {
        Ok(body) => body.to_bytes(),
        Err(error) if error.is::<LengthLimitError>() => {
            return refuse(StatusCode::PAYLOAD_TOO_LARGE, "was over 16 MiB");
        }
        Err(_) => return refuse(StatusCode::BAD_REQUEST, "was cut off; send it again"),
    };
    // The handler runs to its end even if the connection is dropped.
    match tokio::task::spawn_blocking(move || handler(Ok(&body))).await {
        Ok(true) => StatusCode::OK,
        _ => StatusCode::BAD_REQUEST,
    }
}

/// Keeps web pages out: a page's post carries the page's origin, and a browser sends it as JSON
/// only if the server allows that first.
fn is_from_extension(headers: &HeaderMap) -> bool {
    let value = |name| {
        headers
            .get(name)
            .map(|value| value.to_str().unwrap_or_default())
    };
    let is_extension = |origin: &str| {
        origin
            .split_once("://")
            .is_some_and(|(scheme, _)| scheme.ends_with("-extension"))
    };
    let host = value(header::HOST).and_then(|host| host.split(':').next());
    value(header::ORIGIN).is_none_or(is_extension)
        && matches!(host, Some("localhost" | "127.0.0.1"))
        && value(header::CONTENT_TYPE).is_some_and(|kind| kind.starts_with("application/json"))
}
